package dtsx

import (
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/control"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/inputs"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/ispac"
)

// Finding is something that can be said of a package without any data.
type Finding struct {
	Package string // the path of its file
	Path    string // of the task or the component, or ""
	// Topic is "package" once for each package, with an error if it cannot be read. The others are "expression",
	// "mapping" for one that SSIS would refuse or cut, "broken" for any other mistake, "unsupported" for what we could
	// not run, "reads" and "writes".
	Topic    string
	Severity string // "error" if SSIS would fail or the package cannot be read, "warning", or ""
	Object   string // "table", "file" or "procedure", if Name is one of those
	Name     string
	Err      *expr.Error // what is wrong. A warning may have no code.
}

// The severities.
const (
	severityError   = "error"
	severityWarning = "warning"
)

// FindPackages returns the packages that a path stands for: itself, those in an .ispac file, or those in and below a
// folder. It leaves out the copies that Visual Studio puts into obj and bin.
func FindPackages(files fs.FS, name string) ([]string, error) {
	archives := ispac.Within(files)
	info, err := fs.Stat(archives, name)
	var paths []string
	switch {
	case err != nil:
	case info.IsDir():
		paths, err = packagesBelow(archives, name)
	case ispac.Is(name):
		paths, err = archives.Packages(name)
	default:
		paths = []string{name}
	}
	switch {
	case err != nil:
		return nil, unreadable(name, err)
	case len(paths) == 0:
		return nil, external.Errorf(expr.CodeInput, "Name a .dtsx file, an .ispac file or the folder of a project",
			"there is no package in %s", external.Quote(name))
	}
	return paths, nil
}

func packagesBelow(files *ispac.Files, folder string) ([]string, error) {
	paths, err := files.Packages(folder)
	if err != nil {
		return nil, err
	}
	entries, err := files.ReadDir(folder)
	for _, entry := range entries {
		name := strings.ToLower(entry.Name())
		if !entry.IsDir() || name == "obj" || name == "bin" || strings.HasPrefix(name, ".") {
			continue
		}
		below, err := packagesBelow(files, path.Join(filepath.ToSlash(folder), entry.Name()))
		if err != nil {
			return nil, err
		}
		paths = append(paths, below...)
	}
	return paths, err
}

// Audit returns the findings of one package. Each cause is named once, and not again for what comes after it.
// It also reads the Project.params and .conmgr files beside the package.
func Audit(files fs.FS, name string) []Finding {
	findings, err := findingsOf(ispac.Within(files), name)
	whole := Finding{Topic: "package"}
	if err != nil {
		whole.Severity = severityError
		whole.Err = unreadable(name, err)
	}
	findings = slices.Insert(findings, 0, whole)
	for i := range findings {
		findings[i].Package = name
	}
	return findings
}

func findingsOf(files fs.FS, name string) ([]Finding, error) {
	project, err := inputs.ReadProject(files, name)
	if err != nil {
		return nil, err
	}
	expressions, err := Read(project.Package, project.Parameters)
	if err != nil {
		return nil, err
	}
	var findings []Finding
	for _, e := range expressions {
		finding := Finding{Path: e.Path, Topic: "expression", Name: e.Name, Severity: severityError, Err: e.Err}
		if warning := strings.TrimSuffix(strings.TrimSuffix(e.Warning, sensitiveNote), "; "); e.Err == nil && warning != "" {
			finding.Severity = severityWarning
			finding.Err = &expr.Error{Message: warning}
		}
		if finding.Err != nil {
			findings = append(findings, finding)
		}
	}
	surveyed, err := control.Survey(files, name)
	for _, s := range surveyed {
		finding := Finding{Path: s.Path, Topic: string(s.Topic), Object: s.Object, Name: s.Name, Err: s.Err}
		if s.IsError {
			finding.Severity = severityError
		} else if s.Err != nil {
			finding.Severity = severityWarning
		}
		findings = append(findings, finding)
	}
	return findings, err
}
