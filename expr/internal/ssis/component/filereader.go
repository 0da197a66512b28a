package component

import (
	"bytes"
	"io"
	"io/fs"
	"math"
	"slices"
	"time"

	"github.com/sqlite-ssis/sqlite-ssis/expr"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/convert"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/diag"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/dt"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/base/locale"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/file/records"
	"github.com/sqlite-ssis/sqlite-ssis/expr/internal/ssis/external"
	"github.com/sqlite-ssis/sqlite-ssis/expr/readahead"
)

// sampleSize is how much of a file is compared with its connection before it is read.
const sampleSize = 256 << 10

// openedFile is a file with what it was like when it was opened.
type openedFile struct {
	fs.File
	name     string
	size     int64
	modified time.Time
}

func open(found external.File) (openedFile, error) {
	file, err := found.Open()
	if err != nil {
		return openedFile{}, err
	}
	info, err := file.Stat()
	if err != nil {
		file.Close()
		return openedFile{}, external.Unreadable(found.Name, err)
	}
	return openedFile{file, found.Name, info.Size(), info.ModTime()}, nil
}

// checkUnchanged returns an error if the file has been written to, as its rows may then be those of two versions.
func (f *openedFile) checkUnchanged() error {
	info, err := f.Stat()
	if err != nil {
		return external.Unreadable(f.name, err)
	}
	if info.Size() != f.size || !info.ModTime().Equal(f.modified) {
		return newError(expr.CodeInput, "Run the flow again when the file is complete",
			"the file %s changed while it was read", quote(f.name))
	}
	return nil
}

// fileReader reads a flat file. One that is large is parsed ahead, on another goroutine.
type fileReader struct {
	openedFile
	sample  []byte // its start, which has been read
	batches *readahead.Queue[parsedBatch]
}

func openFile(found external.File) (*fileReader, error) {
	file, err := open(found)
	if err != nil {
		return nil, err
	}
	sample := bytes.NewBuffer(make([]byte, 0, min(max(file.size, 0), sampleSize)+bytes.MinRead))
	if _, err := sample.ReadFrom(io.LimitReader(file, sampleSize)); err != nil {
		file.Close()
		return nil, external.Unreadable(found.Name, err)
	}
	return &fileReader{openedFile: file, sample: sample.Bytes()}, nil
}

// bufferFor returns a size of buffer that holds a sample whole, so that a small file costs little.
func bufferFor(sample []byte) int { return len(sample) + bytes.MinRead }

func (f *fileReader) start(layout records.Layout, parser *cellParser, bufferSize int) error {
	const smallFile = 32 << 10
	if bufferSize == 0 && len(f.sample) < smallFile {
		bufferSize = bufferFor(f.sample)
	}
	reader, err := records.NewReader(io.MultiReader(bytes.NewReader(f.sample), f.File), layout, bufferSize)
	if err != nil {
		return unsupported("its connection manager cannot be used: %v", err)
	}
	f.batches = readahead.Start(f.size, func(b *parsedBatch) error {
		if err := reader.Read(&b.Batch); err != nil {
			return err
		}
		parser.parse(b)
		return nil
	})
	return nil
}

func (f *fileReader) close() {
	if f.batches != nil {
		f.batches.Stop()
	}
	f.Close()
}

// unreadable words what stopped the reader.
func unreadable(name string, problem *records.Error) error {
	code := expr.CodeInput
	cure := "Correct the file"
	switch problem.Problem {
	case records.TooLong:
		code = expr.CodeLimit
		cure = "Check that the file has the connection's row delimiter and qualifier"
	case records.BadBytes:
		cure = "Save the file in the connection's encoding, or change the connection"
	}
	return newError(code, cure, "in the file %s, %s", quote(name), problem.Message)
}

// parsedBatch is records of a file with their converted cells.
type parsedBatch struct {
	records.Batch
	skipped int // how many of the first records are no data
	values  []dt.Value
	misfits []misfit // in the order of the file
	arena   dt.Arena
}

// misfit is a cell that did not convert.
type misfit struct {
	row, cell int
	err       *diag.Error
}

// cellReader converts one column of a file.
type cellReader struct {
	position int
	empty    dt.Value
	convert  convert.Func
}

// cellParser converts the cells of batches. It shares nothing that the flow changes.
type cellParser struct {
	cells  []cellReader
	toSkip int
	now    time.Time
}

func (p *cellParser) parse(b *parsedBatch) {
	b.skipped = min(p.toSkip, b.Len())
	p.toSkip -= b.skipped
	b.arena.Reset()
	b.arena.SetLimits(dt.MaxValueSize, math.MaxInt)
	b.arena.Clock = &dt.Clock{Now: &p.now}
	count := b.Len() * len(p.cells)
	b.values = slices.Grow(b.values[:0], count)[:count]
	b.misfits = b.misfits[:0]

	text := dt.Of(dt.WStr)
	isASCII := b.IsASCII()
	measure := convert.Read(text, text, locale.Default())
	for row := b.skipped; row < b.Len(); row++ {
		values := b.values[row*len(p.cells):][:len(p.cells)]
		for i := range p.cells {
			c := &p.cells[i]
			cell := b.Cell(row, c.position)
			if cell == "" {
				values[i] = c.empty
				continue
			}
			var err *diag.Error
			v := dt.ASCIIValue(cell)
			if !isASCII {
				v, err = measure(&b.arena, v)
			}
			if err == nil && c.convert != nil {
				v, err = c.convert(&b.arena, v)
			}
			values[i] = v
			if err != nil {
				b.misfits = append(b.misfits, misfit{row, i, err})
			}
		}
	}
}
