package result

// Audit is the result of ssis_audit. Its rows are in the table audit.
type Audit struct {
	DB       Database
	Path     string
	Strict   bool // whether warnings make it fail
	Packages []*AuditedPackage
}

// AuditedPackage is what was found in one package.
type AuditedPackage struct {
	Path          string
	Findings      []Finding
	Reads, Writes []Use
}

// Finding is something that is wrong in a package, or that we could not run.
type Finding struct {
	Path     string // of the task or component, or "" for the whole package
	Topic    string // package, expression, mapping, unsupported or broken
	Severity string // error, warning or ""
	Code     string
	Name     string // of the column or variable
	Message  string
}

// Use is a table or a file that a package reads or writes.
type Use struct {
	Object string // table or file
	Name   string
}

// IsUnsupported reports whether the finding is a limit of ours, and no mistake in the package.
func (f Finding) IsUnsupported() bool { return f.Topic == "unsupported" }

// IsError reports whether the finding is a mistake that would stop SSIS, or a package that cannot be read.
func (f Finding) IsError() bool {
	return !f.IsUnsupported() && (f.Severity == "error" || f.Topic == "package")
}

// ReadAudit reads the table audit.
func ReadAudit(db Database, path string, strict bool) (*Audit, error) {
	a := &Audit{DB: db, Path: path, Strict: strict}
	packages := map[string]*AuditedPackage{}
	seen := map[[4]string]bool{}
	for row, err := range db.Rows(`SELECT package, path, topic, severity, code, name, message, object FROM audit`) {
		if err != nil {
			return nil, err
		}
		p := packages[row[0].Text]
		if p == nil {
			p = &AuditedPackage{Path: row[0].Text}
			packages[p.Path] = p
			a.Packages = append(a.Packages, p)
		}
		f := Finding{row[1].Text, row[2].Text, row[3].Text, row[4].Text, row[5].Text, row[6].Text}
		uses := map[string]*[]Use{"reads": &p.Reads, "writes": &p.Writes}[f.Topic]
		key := [4]string{p.Path, f.Topic, row[7].Text, f.Name}
		switch {
		case uses != nil && !seen[key]:
			seen[key] = true
			*uses = append(*uses, Use{row[7].Text, f.Name})
		case uses == nil && f.Message != "":
			p.Findings = append(p.Findings, f)
		}
	}
	return a, nil
}

// Counts returns how many of the package's findings are errors, warnings, and things that we could not run.
func (p *AuditedPackage) Counts() (errors, warnings, unsupported int) {
	for _, f := range p.Findings {
		switch {
		case f.IsError():
			errors++
		case f.IsUnsupported():
			unsupported++
		default:
			warnings++
		}
	}
	return errors, warnings, unsupported
}

// Title implements Result.
func (a *Audit) Title() string { return "ssis audit " + a.Path }

// Verdict implements Result.
func (a *Audit) Verdict() Verdict {
	var errors, warnings, unsupported, faulty int
	for _, p := range a.Packages {
		e, w, u := p.Counts()
		errors += e
		warnings += w
		unsupported += u
		faulty += min(e, 1)
	}
	packages := Count(len(a.Packages), "package")
	v := Verdict{Outcome: Passed, Headline: "No errors in " + packages + "."}
	switch {
	case errors > 0:
		v = Verdict{Outcome: Failed, Headline: Count(errors, "error") + " in " + Number(int64(faulty)) + " of " + packages + "."}
	case a.Strict && warnings > 0:
		return Verdict{Outcome: Failed, Headline: Count(warnings, "warning") + " in " + packages + "."}
	case unsupported > 0:
		v.Outcome = Incomplete
	}
	if warnings > 0 {
		v.note("There %s %s.", agree(warnings, "is", "are"), Count(warnings, "warning"))
	}
	if unsupported > 0 {
		v.note("%s cannot be run here.", Count(unsupported, "part"))
	}
	return v
}
