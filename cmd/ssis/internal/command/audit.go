package command

import (
	"github.com/spf13/cobra"

	"github.com/sqlite-ssis/sqlite-ssis/cmd/ssis/internal/result"
)

func (v *invocation) auditCommand() *cobra.Command {
	var strict bool
	c := &cobra.Command{
		Use:   "audit PATH",
		Short: "Find mistakes in a package or a whole project, without data",
		Long: `Find mistakes in a package or a whole project, without data.

PATH is a .dtsx file, an .ispac, or a folder, which is searched without its obj
and bin copies. The audit lists faulty expressions, mappings that SSIS would
refuse or cut, what "ssis run" could not run, and the tables and files that each
package reads and writes.`,
		Example: `  ssis audit .
  ssis audit Project.ispac --strict -o audit.xml`,
		Args:              arguments(1, 1, "one package, project or folder"),
		ValidArgsFunction: filesEnding("dtsx", "ispac"),
		RunE:              func(_ *cobra.Command, args []string) error { return v.audit(args[0], strict) },
	}
	c.Flags().BoolVar(&strict, "strict", false, "also fail for warnings, such as a mapping that could cut text")
	v.output.addTo(c)
	return c
}

func (v *invocation) audit(path string, strict bool) error {
	v.inputs = append(v.inputs, path)
	return v.perform(job{
		label: "Auditing " + path,
		work: func(db result.Database) (result.Result, error) {
			if err := execute(db, "CREATE TEMP TABLE audit AS SELECT * FROM ssis_audit(?)", path); err != nil {
				return nil, err
			}
			return result.ReadAudit(db, path, strict)
		},
	})
}
