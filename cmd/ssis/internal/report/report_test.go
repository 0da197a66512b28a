package report

import (
	"cmp"
	"database/sql"
	"fmt"
	"html"
	"image"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/sqlite-ssis/sqlite-ssis/cmd/ssis/internal/result"
	"github.com/sqlite-ssis/sqlite-ssis/sqliteext"
	"github.com/sqlite-ssis/sqlite-ssis/tests/designer"
)

// reportOf runs the package of an outline over some files, and returns its report.
func reportOf(t *testing.T, outline string, files map[string]string) string {
	t.Helper()
	folder := t.TempDir()
	files["p.dtsx"] = designer.Outline(outline, false)
	for name, content := range files {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(content), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if err := cmp.Or(sqliteext.Register(), sqliteext.AllowFiles(folder)); err != nil {
		t.Fatal(err)
	}
	db, err := sql.Open("sqlite3", ":memory:")
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	db.SetMaxOpenConns(1)
	if _, err := db.Exec("CREATE VIRTUAL TABLE temp.run USING ssis_execute('p.dtsx')"); err != nil {
		t.Fatal(err)
	}
	run, err := result.ReadRun(result.Database{DB: db, Context: t.Context()}, []string{"p.dtsx"}, false)
	if err != nil {
		t.Fatal(err)
	}
	var page strings.Builder
	if err := WriteRun(&page, run); err != nil {
		t.Fatal(err)
	}
	return page.String()
}

func expectParts(t *testing.T, page string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(page, part) {
			t.Errorf("the page lacks %s", part)
		}
	}
}

const dividing = `
variable Zero int | 1
expression Set | @Zero = 0
flow Load
  file Read | C:\a.csv | Id i4 | Name wstr,80
  derive Divide | Share i4 error=redirect : 100 / Id
  to Write | T | Share i4 | Name wstr,80
  tofile Lost<Divide.Errors | C:\lost.csv | Name wstr,80
expression Fail | 7 / @Zero
child Call | child.dtsx
handler OnError
  mail Tell
link Set -> Load
link Load -> Fail | op=and | @Zero == 0
link Fail -> Call | on=failure`

func dividingFiles(rows string) map[string]string {
	return map[string]string{"a.csv": "Id,Name\n" + rows, "child.dtsx": designer.Outline("script Inner", false)}
}

func TestWhatAPageShows(t *testing.T) {
	page := reportOf(t, dividing, dividingFiles("4,a\n0,b\n5,c\n"))
	expectParts(t, page,
		"Event handler</span> OnError of Nightly", "Control flow</span> child.dtsx", "Data flow</span> Load",
		">3 rows</text>", ">Errors: 1 row</text>", ">fx @Zero == 0</text>", ">Failure</text>",
		`<use href="#skipped"`, "<td>a.csv:3</td>", "<td>25</td><td>a</td>",
		`<pre class="tree">100 / Id`, `<pre class="tree">7 / @Zero`)
	for _, link := range regexp.MustCompile(`href="([^"]*)"`).FindAllStringSubmatch(page, -1) {
		if id := strings.TrimPrefix(link[1], "#"); id != "none" && strings.Count(page, ` id="`+id+`"`) != 1 {
			t.Errorf("the link %s does not lead to one place in the page", link[1])
		}
	}
}

func TestUsersTextStaysText(t *testing.T) {
	const markup = `"'><script>x</script>`
	outline := strings.NewReplacer("Load", "Load"+markup, "Tell", "Tell"+markup+" | Subject="+markup, "lost.csv", markup).Replace(dividing)
	page := reportOf(t, outline, dividingFiles("4,"+markup+"\n0,"+markup+"\n"))
	if strings.Contains(page, "<script") || strings.Contains(page, `"'>`) {
		t.Error("markup of the user's has become part of the page")
	}
	expectParts(t, page, "<td>"+html.EscapeString(markup)+"</td>")
}

func TestAPageDoesNotGrowWithTurnsOrRejects(t *testing.T) {
	sizeOf := func(turns, rejects int) int {
		outline := fmt.Sprintf("variable I int | 0\nfor Loop | @I = 0 | @I < %d | @I = @I + 1\n", turns)
		for task := range 200 {
			outline += fmt.Sprintf("  expression T%d | @I + 1\n  link T%d -> T%d\n", task, task/3, task+1)
		}
		outline += "  mail T200\nflow Load\n  file Read | C:\\a.csv | Id i4"
		return len(reportOf(t, outline, map[string]string{"a.csv": "Id\n" + strings.Repeat("x\n", rejects)}))
	}
	small := sizeOf(30, 30)
	if large := sizeOf(300, 30_000); large > small+small/20 {
		t.Errorf("the page grows from %d to %d bytes", small, large)
	}
}

// A click is a link to a panel, so a screenshot with that link in the address must differ from one without.
func TestInChromium(t *testing.T) {
	chromium, err := exec.LookPath("chromium")
	if err != nil && os.Getenv("SSIS_TEST_ALL") != "" {
		t.Fatal(err)
	}
	if err != nil || testing.Short() {
		t.Skip("it needs Chromium, and is slow")
	}
	folder := t.TempDir()
	path := filepath.Join(folder, "report.html")
	if err := os.WriteFile(path, []byte(reportOf(t, dividing, dividingFiles("0,b\n"))), 0o644); err != nil {
		t.Fatal(err)
	}
	// redPixels counts those with the colour of failures, at the left and at the right of the window.
	redPixels := func(fragment string) (picture, panel int) {
		shot := screenshot(t, chromium, "file://"+path+fragment)
		for y := range shot.Bounds().Dy() {
			for x := range shot.Bounds().Dx() {
				r, g, b, _ := shot.At(x, y).RGBA()
				switch {
				case r>>8 != 0xC6 || g>>8 != 0x2F || b>>8 != 0x2F:
				case x > 1300:
					panel++
				case x > 300:
					picture++
				}
			}
		}
		return picture, panel
	}
	if picture, panel := redPixels(""); picture == 0 || panel > 0 {
		t.Errorf("at first, the picture has %d red pixels and the panel %d", picture, panel)
	}
	if _, panel := redPixels("#p1"); panel == 0 {
		t.Error("the link to the failed package shows no panel")
	}
}

func screenshot(t *testing.T, chromium, address string) image.Image {
	t.Helper()
	folder := t.TempDir()
	path := filepath.Join(folder, "page.png")
	args := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--user-data-dir=" + folder, "--window-size=1800,900", "--screenshot=" + path,
	}
	if os.Geteuid() == 0 { // as which it does not start otherwise
		args = append(args, "--no-sandbox")
	}
	if out, err := exec.CommandContext(t.Context(), chromium, append(args, address)...).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	shot, err := png.Decode(file)
	if err != nil {
		t.Fatal(err)
	}
	return shot
}
