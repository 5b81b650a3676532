package plan

import (
	"cmp"

	"github.com/spf13/pflag"

	"github.com/ksum/ksum/internal/input/saved"
)

// formsByPlaceholder tells a flag's form by the word that its help has for the value.
var formsByPlaceholder = map[string]saved.Form{
	"time": saved.Length, "length": saved.Length, "unit": saved.Length,
	"date": saved.Date, "dates": saved.Date,
	"mark": saved.Word, "order": saved.Word,
}

// vocabulary lists the settings that can be saved, for reading them from a sheet.
func vocabulary() saved.Vocabulary {
	known := saved.Vocabulary{}
	new(Settings).Flags().VisitAll(func(f *pflag.Flag) {
		placeholder, _ := pflag.UnquoteUsage(f)
		known[f.Name] = cmp.Or(formsByPlaceholder[placeholder], saved.Text)
		if f.Value.Type() == "bool" {
			known[f.Name] = saved.Switch
		}
	})
	known["k"] = saved.Share
	return known
}

// AllowEmpty lets an empty value switch off a switch or a number, as it does any other setting.
func AllowEmpty(flags *pflag.FlagSet) {
	flags.VisitAll(func(f *pflag.Flag) {
		if kind := f.Value.Type(); kind == "bool" || kind == "int" {
			f.Value = emptiable{f.Value, f.DefValue}
		}
	})
}

type emptiable struct {
	pflag.Value
	unset string
}

func (e emptiable) Set(text string) error { return e.Value.Set(cmp.Or(text, e.unset)) }
