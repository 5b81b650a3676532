package web

import (
	_ "embed"
	"html/template"
	"net/http"

	"github.com/ksum/ksum/internal/input/column"
)

//go:embed page.html
var pageHTML string

// page serves the page, with a menu for each role that a user can give a column.
func page() http.HandlerFunc {
	markup := template.Must(template.New("").Parse(pageHTML))
	var menus struct {
		Columns []*column.Spec
		Rules   map[string]*column.Spec // by flag, since each stands beside its own further controls
	}
	menus.Rules = map[string]*column.Spec{}
	for _, spec := range column.Roles() {
		if spec.Rule {
			menus.Rules[spec.Flag] = spec
		} else if spec.Label != "" {
			menus.Columns = append(menus.Columns, spec)
		}
	}
	return func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "text/html; charset=utf-8")
		_ = markup.Execute(w, menus) // fails only if the client has gone
	}
}
