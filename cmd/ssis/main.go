// Command ssis evaluates SSIS expressions, validates and compares files, and runs and audits packages.
// It has SQLite linked in, and only presents what the SQL functions find. docs/command.md is its manual.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"github.com/sqlite-ssis/sqlite-ssis/cmd/ssis/internal/command"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	status := command.Main(ctx, os.Args[1:], command.Streams{In: os.Stdin, Out: os.Stdout, Err: os.Stderr})
	stop()
	os.Exit(status)
}
