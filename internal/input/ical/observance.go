package ical

import (
	"regexp"
	"slices"
	"strings"
)

var (
	observanceWords = regexp.MustCompile(`(?im)(^|,)\s*observances?\b`)
	// In any language, Google adds to an observance where its settings hide them.
	googleTip    = regexp.MustCompile(`\n.*Google.*>`)
	holidayWords = regexp.MustCompile(`(?im)(^|,)\s*(public|bank|national|federal|statutory) holidays?\b`)
)

// observances tells which events of a calendar are marked as observances or as free time.
// Lists of holidays mark all their days as free, so a public holiday is neither.
func observances(file *component) func(event *component) bool {
	hasTip := func(event *component) bool { return googleTip.MatchString(event.text("DESCRIPTION")) }
	isGoogleList := strings.Contains(file.text("PRODID"), "Google") && slices.ContainsFunc(file.children, hasTip)
	return func(event *component) bool {
		description := event.text("DESCRIPTION")
		marks := description + "\n" + event.text("CATEGORIES")
		switch status := event.text("X-MICROSOFT-CDO-BUSYSTATUS"); {
		case observanceWords.MatchString(marks) || hasTip(event):
			return true
		case holidayWords.MatchString(marks) || isGoogleList && description != "":
			return false
		case status != "":
			return strings.EqualFold(status, "FREE")
		}
		return event.says("TRANSP", "TRANSPARENT")
	}
}
