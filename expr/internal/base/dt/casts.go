package dt

// kindSet has one bit for each kind.
type kindSet uint32

const (
	smallIntegers kindSet = 1<<I1 | 1<<I2 | 1<<I4 | 1<<UI1 | 1<<UI2 | 1<<UI4
	largeIntegers kindSet = 1<<I8 | 1<<UI8
	floats        kindSet = 1<<R4 | 1<<R8
	stringKinds   kindSet = 1<<Str | 1<<WStr
	blobs         kindSet = 1<<Image | 1<<Text | 1<<NText

	// scalars are the kinds that every number casts to.
	scalars = smallIntegers | largeIntegers | floats | 1<<CY | 1<<Decimal | 1<<Numeric | 1<<Bool | stringKinds

	// The date types that OLE DB had from the start, and those of SQL Server 2008.
	classicDates kindSet = 1<<DBDate | 1<<DBTime | 1<<DBTimestamp
	scaledDates  kindSet = 1<<DBTime2 | 1<<DBTimestamp2 | 1<<DBTimestampOffset

	fromDayCount = scalars | 1<<Date | classicDates
	fromDate     = stringKinds | 1<<Date | classicDates | scaledDates | 1<<FileTime
	everything   = 1<<kindCount - 1
)

// castTargets lists what each kind can be cast to.
var castTargets = [kindCount]kindSet{
	Null:    everything,
	Bool:    scalars | 1<<Date,
	I1:      fromDayCount,
	I2:      fromDayCount,
	I4:      fromDayCount | 1<<Bytes,
	I8:      scalars | 1<<Bytes | 1<<FileTime,
	UI1:     fromDayCount,
	UI2:     fromDayCount,
	UI4:     fromDayCount | 1<<Bytes,
	UI8:     scalars | 1<<Bytes | 1<<FileTime,
	CY:      scalars,
	Decimal: scalars | classicDates,
	Numeric: scalars | 1<<Date,
	R4:      fromDayCount,
	R8:      fromDayCount,

	DBTime:            fromDate,
	DBTime2:           fromDate,
	Date:              (fromDayCount | scaledDates) &^ (1<<CY | 1<<Decimal),
	DBDate:            fromDate,
	DBTimestamp:       fromDate,
	DBTimestamp2:      fromDate,
	DBTimestampOffset: fromDate,
	FileTime:          fromDate | largeIntegers,

	GUID: stringKinds | 1<<GUID | 1<<Bytes,
	// Microsoft's diagram allows DT_R4 here and not DT_I4, which looks like a swap; both are allowed.
	Bytes: stringKinds | blobs | largeIntegers | 1<<I4 | 1<<UI4 | 1<<R4 | 1<<GUID | 1<<Bytes,
	Image: blobs | 1<<Bytes,
	Text:  blobs | 1<<Str,
	NText: blobs | 1<<WStr,
	Str:   everything,
	WStr:  everything,
}

// CanCast reports whether a cast from one kind to another is legal.
func CanCast(from, to Kind) bool { return castTargets[from]&(1<<to) != 0 }
