// Command loadable is the extension as a shared library. Build it with -buildmode=c-shared, as make does.
package main

import "C"

import _ "github.com/sqlite-ssis/sqlite-ssis/sqliteext/capi" // defines ssis_start

func main() {}
