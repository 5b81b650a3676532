package cell

import (
	"reflect"
	"testing"

	"github.com/ksum/ksum/internal/calendar"
)

func TestWeekSpellings(t *testing.T) {
	const h = 3600
	for text, want := range map[string]calendar.Week{
		"Mon-Tue 08:00-12:00,13:00-17:00":                {1: {{From: 8 * h, To: 12 * h}, {From: 13 * h, To: 17 * h}}, 2: {{From: 8 * h, To: 12 * h}, {From: 13 * h, To: 17 * h}}},
		"sat, Monday 9am – 5:30pm":                       {1: {{From: 9 * h, To: 17.5 * h}}, 6: {{From: 9 * h, To: 17.5 * h}}},
		"Sat-Sun 22:00-06:00; We 0-24":                   {0: {{From: 22 * h, To: 30 * h}}, 3: {{From: 0, To: 24 * h}}, 6: {{From: 22 * h, To: 30 * h}}},
		"Mo 8.30-12h15 13h-17 Uhr":                       {1: {{From: 8.5 * h, To: 12.25 * h}, {From: 13 * h, To: 17 * h}}},
		"Mo 08:00:00-12:00:00,13:00:00 to 5 p.m.":        {1: {{From: 8 * h, To: 12 * h}, {From: 13 * h, To: 17 * h}}},
		"Mo 9-5; Tu 8:00-5:00; We 9am-5:30":              {1: {{From: 9 * h, To: 17 * h}}, 2: {{From: 8 * h, To: 17 * h}}, 3: {{From: 9 * h, To: 17.5 * h}}},
		"Mo 8-12,1-5; Tu 1-5; We 1-5pm":                  {1: {{From: 8 * h, To: 12 * h}, {From: 13 * h, To: 17 * h}}, 2: {{From: h, To: 5 * h}}, 3: {{From: 13 * h, To: 17 * h}}},
		"Mo 18-6; Tu 06:00-02:00; We 9am-5am; Th 10pm-6": {1: {{From: 18 * h, To: 30 * h}}, 2: {{From: 6 * h, To: 26 * h}}, 3: {{From: 9 * h, To: 29 * h}}, 4: {{From: 22 * h, To: 30 * h}}},
		"Fr 8-11 Sa 06:00-06:00":                         {5: {{From: 8 * h, To: 11 * h}}, 6: {{From: 6 * h, To: 30 * h}}},
		"Fr 22:00-02:00,02:30-06:00":                     {5: {{From: 22 * h, To: 26 * h}, {From: 26.5 * h, To: 30 * h}}},
		"Fr 8pm-11:45pm,0:15-3,3:15-6":                   {5: {{From: 20 * h, To: 23.75 * h}, {From: 24.25 * h, To: 27 * h}, {From: 27.25 * h, To: 30 * h}}},
		"Fr 22-6,6-14":                                   {5: {{From: 22 * h, To: 30 * h}, {From: 6 * h, To: 14 * h}}},
		"Fr 22-2; Fr 02:30-06:00":                        {5: {{From: 22 * h, To: 26 * h}, {From: 2.5 * h, To: 6 * h}}},
	} {
		if got, err := weekOf(text); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%q gives %v (%v)", text, got, err)
		}
	}
	for _, text := range []string{"", "Mon-Fri", "Mon 8", "Mon 25:00-26:00", "Moon 8-9", "Mon 8-9 Tue", "8:70-9", "8-", "8.5-17", "13pm-14", "8-8", "09:00-05:00"} {
		if _, err := ParseHours(text); err == nil {
			t.Errorf("%q is accepted", text)
		}
	}
}

func weekOf(text string) (week calendar.Week, err error) {
	all, err := ParseHours(text)
	for _, h := range all {
		for day, named := range h.Weekdays {
			if named {
				week[day] = append(week[day], h.Shifts...)
			}
		}
	}
	return week, err
}
