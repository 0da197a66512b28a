//go:build unix

package tests

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// nodeTools is where .ci/run installs better-sqlite3 and TypeScript.
const nodeTools = checkout + "/cmd/loadable/.node/node_modules/"

func version(t *testing.T) string { return query(open(t), "SELECT ssis_version()") }

// addPackage puts a wheel or an npm package into the dist/ of a folder. SSIS_PACKAGES names the dist/ of
// `make wheel npm`. Without it the library and the command under test are packed, which saves building others.
func addPackage(t *testing.T, folder, format string) {
	dist := filepath.Join(folder, "dist")
	if err := os.MkdirAll(dist, 0o755); err != nil {
		t.Fatal(err)
	}
	built := os.Getenv("SSIS_PACKAGES")
	if built == "" {
		mustRun(t, checkout, nil, "go", "run", "./cmd/loadable/pack", "-version",
			version(t), "-library", extension, "-command", program(t), "-out", dist, format)
		return
	}
	paths, _ := filepath.Glob(filepath.Join(built, map[string]string{"wheel": "*.whl", "npm": "*.tgz"}[format]))
	if paths == nil {
		t.Fatalf("%s has nothing from `make %s`", built, format)
	}
	mustRun(t, "", nil, "cp", append(paths, dist)...)
}

// install runs a command of pip or npm that installs our package from dist/ into a folder, with no registry.
func install(t *testing.T, folder, installer, command string) {
	if installer == "pip" {
		installWheel(t, folder, python(t), command)
		return
	}
	if _, err := exec.LookPath("npm"); err != nil {
		lack(t, "npm")
	}
	addPackage(t, folder, "npm")
	writeFile(t, filepath.Join(folder, "package.json"), "{}") // or npm looks for a project in the folders above
	offline := []string{"npm_config_offline=true", "npm_config_audit=false",
		"npm_config_update_notifier=false", "npm_config_cache=" + t.TempDir()}
	mustRun(t, folder, offline, "sh", "-ec", command)
}

func installWheel(t *testing.T, folder, python, command string) {
	if exec.Command(python, "-m", "venv", filepath.Join(folder, "venv")).Run() != nil {
		lack(t, "Python that makes virtual environments")
	}
	addPackage(t, folder, "wheel")
	mustRun(t, folder, []string{"PIP_NO_INDEX=1", "PIP_DISABLE_PIP_VERSION_CHECK=1"}, "sh", "-ec", ". venv/bin/activate\n"+command)
}

// pythonIn returns the Python that a wheel was installed for in a folder, if one was.
func pythonIn(t *testing.T, folder string) string {
	if path, err := exec.LookPath(filepath.Join(folder, "venv/bin/python")); err == nil {
		return path
	}
	return python(t)
}

func nodeTool(t *testing.T, name string) string {
	path, _ := filepath.Abs(nodeTools + name)
	if _, err := os.Stat(path); err != nil {
		lack(t, strings.TrimPrefix(nodeTools, checkout+"/")+name)
	}
	return path
}

// runWithDriver runs a script in a folder that has our npm package, with better-sqlite3 beside that.
func runWithDriver(t *testing.T, folder, name, script string) string {
	err := os.Symlink(nodeTool(t, "better-sqlite3"), filepath.Join(folder, "node_modules/better-sqlite3"))
	if err != nil && !os.IsExist(err) {
		t.Fatal(err)
	}
	return mustRun(t, folder, nil, "node", writeFile(t, filepath.Join(folder, name), script))
}
