package control

// describeMail is all that a Send Mail Task does here. Nothing is sent.
func (r *Run) describeMail(f *frame) error {
	f.detail = f.Get("Subject")
	text, err := r.sourcedText(f, f.Get("MessageSourceType"), f.Get("MessageSource"), 0)
	if text != "" {
		f.detail += "\n" + text
	}
	if f.Get("To")+f.Get("CC")+f.Get("BCC") == "" {
		f.warnOpenly("it has no recipient, so SSIS would fail")
	}
	return err
}
