package main

import (
	"fmt"
	"log"
	"math"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
)

// timing is the runs of one query, in nanoseconds.
type timing struct {
	result    float64
	wall, cpu []float64
}

var timerLine = regexp.MustCompile(`(.*)\nRun Time: real (\S+) user (\S+) sys (\S+)`)

func shell(script string) string {
	command := exec.Command("sqlite3", "-bail")
	command.Stdin = strings.NewReader(script)
	out, err := command.CombinedOutput()
	if err != nil {
		log.Panicf("%v: %s", err, out)
	}
	return string(out)
}

// race runs queries in turn in one shell, on a copy of the file in memory. Each must give one number.
func race(file, setup string, queries ...string) []timing {
	out := shell(fmt.Sprintf(".load '%s'\n.restore '%s'\n%s\n.timer on\n%s", *extension, file, setup,
		strings.Repeat(strings.Join(queries, "\n")+"\n", *repeats)))
	timings := make([]timing, len(queries))
	for i, match := range timerLine.FindAllStringSubmatch(out, -1) {
		number := func(group int) float64 { return must(strconv.ParseFloat(match[group], 64)) }
		t := &timings[i%len(queries)]
		t.result = number(1)
		t.wall = append(t.wall, 1e9*number(2))
		t.cpu = append(t.cpu, 1e9*(number(3)+number(4)))
	}
	return timings
}

func againstSQL(file string) {
	for _, group := range [][]workload{common, edges} {
		heading("ssis_eval against plain SQL in the shell, CPU time", "Workload", "ssis, ns/row", "SQL, ns/row", "Ratio")
		product := 1.0
		for _, w := range group {
			t := race(file, "", w.ssisQuery(), w.query(w.sql))
			count := float64(*rows)
			if w.table() == "wide" {
				count /= 10
			}
			mustAgree(w.name, t[0].result, t[1].result)
			ratio := medianRatio(t[0].cpu, t[1].cpu)
			fmt.Printf("| %s | %.0f | %.0f | %.2f |\n", w.name, median(t[0].cpu)/count, median(t[1].cpu)/count, ratio)
			product *= ratio
		}
		fmt.Printf("| geometric mean | | | %.2f |\n", math.Pow(product, 1/float64(len(group))))
	}
}

// varyingRules makes the same calls twice: with the rules joined from a table, and with each as a constant.
func varyingRules(file string) {
	arguments := pairs([]string{"Qty", "ListPrice", "Name", "Note", "Sku", "Ordered", "Shipped"})
	setup := fmt.Sprintf("DELETE FROM orders WHERE rowid > %d; CREATE TABLE rules(expr TEXT);", *rows/10)
	var constants []string
	for i := range 2 * len(rules) {
		rule := rules[i/2][0] + strings.Repeat(" && Qty < 99", i%2)
		setup += "INSERT INTO rules VALUES ('" + rule + "');"
		constants = append(constants, "SELECT total(ssis_eval('"+rule+"'"+arguments+")) AS n FROM orders")
	}
	t := race(file, setup, "SELECT total(ssis_eval(expr"+arguments+")) FROM orders CROSS JOIN rules;",
		"SELECT total(n) FROM ("+strings.Join(constants, " UNION ALL ")+");")
	mustAgree("rules", t[0].result, t[1].result)
	calls := float64(*rows / 10 * len(constants))
	heading("Twenty rules, CPU time", "From a table, ns/call", "Constant, ns/call", "Ratio")
	fmt.Printf("| %.0f | %.0f | %.2f |\n", median(t[0].cpu)/calls, median(t[1].cpu)/calls, medianRatio(t[0].cpu, t[1].cpu))
}

func validateQuery() string {
	var members []string
	for i, rule := range rules {
		members = append(members, fmt.Sprintf("'r%d', '%s'", i, rule[0]))
	}
	return "SELECT count(DISTINCT row), total(length(message) + length(inputs)) FROM ssis_validate('orders', json_object(" + strings.Join(members, ", ") + "))"
}

func failingRows() string {
	return `WITH v(failing, text) AS (` + validateQuery() + `) SELECT failing * (text > 0) FROM v;`
}

// failingRowsInSQL has the easier task: it finds the rows, but not which rule failed or why.
func failingRowsInSQL() string {
	var conditions []string
	for _, rule := range rules {
		conditions = append(conditions, "("+rule[1]+")")
	}
	return "SELECT count(*) FROM orders WHERE (" + strings.Join(conditions, " AND ") + ") IS NOT TRUE;"
}

func validation(file string) {
	t := race(file, "", failingRows(), failingRowsInSQL())
	mustAgree("validate", t[0].result, t[1].result)
	count := float64(*rows)
	heading(fmt.Sprintf("ssis_validate with ten rules, %.1f%% of rows failing", 100*t[0].result/count),
		"Time", "ssis, ns/row", "SQL, ns/row", "Ratio")
	fmt.Printf("| wall | %.0f | %.0f | %.2f |\n", median(t[0].wall)/count,
		median(t[1].wall)/count, medianRatio(t[0].wall, t[1].wall))
	fmt.Printf("| CPU | %.0f | %.0f | %.2f |\n", median(t[0].cpu)/count, median(t[1].cpu)/count, medianRatio(t[0].cpu, t[1].cpu))
}

var peakMemory = regexp.MustCompile(`VmHWM:\s*(\d+) kB`)

func megabytesIn(status string) float64 {
	if match := peakMemory.FindStringSubmatch(status); match != nil {
		return must(strconv.ParseFloat(match[1], 64)) / 1000
	}
	return math.NaN()
}

// scaling reads files on disk, so that the table itself takes no memory. The peak is Linux's VmHWM.
func scaling(file string) {
	large := file + ".large"
	shell(fmt.Sprintf("ATTACH '%s' AS small; ATTACH '%s' AS large; CREATE TABLE large.orders AS "+
		"SELECT orders.* FROM generate_series(1, 10) CROSS JOIN small.orders;", file, large))
	heading("Ten times the rows", "Query", "Time ratio", fmt.Sprintf("Peak MB at %d rows", *rows), fmt.Sprintf("At %d", 10**rows))
	for _, query := range [][2]string{{"ssis_eval", common[3].ssisQuery()}, {"ssis_validate", validateQuery() + ";"}} {
		var wall, peak [2][]float64
		for i := range 2 * min(*repeats, 3) {
			out := shell(fmt.Sprintf(".open '%s'\n.load '%s'\n.timer on\n%s\n.shell grep VmHWM /proc/$PPID/status\n",
				[...]string{file, large}[i%2], *extension, query[1]))
			wall[i%2] = append(wall[i%2], must(strconv.ParseFloat(timerLine.FindStringSubmatch(out)[2], 64)))
			peak[i%2] = append(peak[i%2], megabytesIn(out))
		}
		fmt.Printf("| %s | %.1f | %.1f | %.1f |\n", query[0], medianRatio(wall[1], wall[0]), median(peak[0]), median(peak[1]))
	}
}
