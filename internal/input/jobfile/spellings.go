package jobfile

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// A role is what a column may be for.
type role int

const (
	roleID role = iota + 1
	roleDuration
	roleDue
	roleSetup
	roleDelivery
	roleUnit
	roleMachine
	roleWeight
	roleRelease
	rolePredecessor
	roleOther // known, so that it is not taken for part of a longer name
)

// The spellings of headers, in English, Spanish, Portuguese, German, French,
// Italian and Chinese. Case, accents, spacing and punctuation do not matter.
var (
	// names are sure, and are also looked for inside longer headers.
	names = bySpelling(map[role]string{
		roleID: `id, job, job id, job index, job code, job no, job number, job name, task, task id, task name, order, order id,
			order no, order nr, order number, prod order, production order, work order, pedido, orden, ordem, ordem de produção,
			orden de fabricación, trabajo, tarea, tarefa, trabalho, auftrag, auftragsnummer, auftragsnr, fertigungsauftrag, aufgabe,
			commande, tâche, ordre, ordre de fabrication, ordine, commessa, 订单编号, 订单号, 订单, 工单, 工件, 任务`,
		roleDuration: `duration, durations, processing time, processing times, process time, proc time, processing, work time, run time,
			production time, machine time, machining time, operation time, execution time, burst time, job time, task time, estimate,
			estimated time, total time, cycle time, work content, vorgabezeit, gesamtzeit, temps total, tiempo total, tempo total,
			duración, tiempo de proceso, tiempo de procesamiento, tiempo de producción, duração, tempo de processamento,
			tempo de processo, tempo de produção, dauer, bearbeitungszeit, bearbeitungsdauer, laufzeit, fertigungszeit, durée,
			temps de traitement, temps opératoire, temps d'exécution, temps de fabrication, durata, tempo di lavorazione,
			加工时间, 处理时间, 加工时长, 工时`,
		roleDue: `due, due date, due dates, due by, due on, due at, date due, deadline, deadlines, needed on, needed by, need date,
			need by, required by, required date, date required, delivery date, promised delivery date, promised date, promise date, promised,
			ship date, ship by, target date, finish by, fecha de entrega, fecha entrega, fecha límite, fecha de vencimiento, vencimiento,
			plazo, data de entrega, data entrega, data de necessidade, data limite, prazo, vencimento, liefertermin, lieferdatum, fälligkeit,
			fälligkeitsdatum, fällig, fällig am, endtermin, eckendtermin, frist, échéance, date d'échéance, date de livraison, date limite,
			scadenza, data di consegna, 最晚交付日期, 交付日期, 交货期, 交货日期, 交期, 截止日期, 截止时间`,
		roleSetup: `setup, setup time, changeover, changeover time, preparación, tiempo de preparación, preparação, tempo de preparação,
			rüstzeit, réglage, temps de réglage, 准备时间`,
		roleDelivery: `delivery time, shipping time, transit time, tiempo de envío, tiempo de entrega, tempo de entrega, lieferzeit, temps de livraison`,
		roleMachine: `machine, machine id, work center, work centre, workstation, resource, máquina, recurso, centro de trabajo,
			centro de trabalho, maschine, arbeitsplatz, poste de travail, macchina, 机器, 设备`,
		roleWeight:      `weight, weights, priority, prio, penalty, peso, prioridad, prioridade, gewicht, priorität, poids, priorité, 权重, 优先级`,
		roleRelease:     `release, release date, release time, ready time, arrival, arrival time, earliest start, liberación, liberação, freigabe, disponibilité`,
		rolePredecessor: `predecessor, predecessors, depends on, dependencies, precedence, predecesor, predecessora, vorgänger, prédécesseur`,
		roleOther:       `order date, order qty, order quantity, start, quantity, qty, actual, overdue, past due, amount due, days until due`,
	})
	// symbols are sure as a whole header only, and yield to a name.
	symbols = bySpelling(map[role]string{
		roleID:       `j, of, op, ot, wo, name, nombre, nome, nom, jobs, tasks, orders`,
		roleDuration: `p, pj, pi, pt, proc, ptime, dur`,
		roleDue:      `d, dj, di, dd, due dt, due time`,
		roleDelivery: `q, qj`,
		roleUnit:     `unit, units, uom, time unit, unidad, unidade, einheit, zeiteinheit, unité, 单位`,
		roleWeight:   `w, wj, wi`,
		roleRelease:  `r, rj, ri`,
	})
	// hints are taken only when nothing better is there.
	hints = bySpelling(map[role]string{
		roleID:       `no, nr, number, code, item, part, product, label, title, key, ref, index, código, artikel, bezeichnung, produit, producto, produto`,
		roleDuration: `time, length, work, effort, tiempo, tempo, zeit, temps, aufwand`,
		roleDue:      `date, delivery, needed, required, fecha, data, entrega, termin, datum, délai, livraison, consegna`,
		roleMachine:  `line, station, línea, linha, linie, ligne, anlage`,
	})

	totalWords = wordSet(`total, totals, sum, subtotal, grand, summe, gesamt, gesamtsumme, gesamtergebnis,
		ergebnis, zwischensumme, suma, soma, totales, somme, totaux, totale, general, geral, 合计, 总计,
		average, mean, mittelwert, durchschnitt, promedio, média, moyenne`)
	numberWords = wordSet(`n, no, nr, num, numero`)
	pieceWords  = wordSet(`piece, pc, pcs, unit, item, stück, stk, pieza, unidad, peça, unidade`)
	weekWords   = wordSet(`week, wk, cw, kw, woche, kalenderwoche, semana, semaine`)
	oddUnits    = wordSet(`ms, week, weeks, wk, wks, wochen, semanas, semaines, shift, shifts, schichten, turnos, at, arbeitstage, workdays`)
	// clockHeaders name the time of day that goes with a due date.
	clockHeaders = wordSet(`time, due time, deadline time, time of day, uhrzeit, hora, hora de entrega, heure, heure de livraison, ora`)

	blankWords = map[string]bool{"-": true, "–": true, "—": true, "n/a": true, "na": true, "null": true, "none": true, "nan": true, "nat": true}

	months = bySpelling(map[int]string{
		1:  "jan, january, ene, enero, janeiro, januar, jän, jänner, janv, janvier",
		2:  "feb, february, febrero, fev, fevereiro, februar, févr, février",
		3:  "mar, march, marzo, março, märz, mrz, mars",
		4:  "apr, april, abr, abril, avr, avril",
		5:  "may, mayo, mai, maio",
		6:  "jun, june, junio, junho, juni, juin",
		7:  "jul, july, julio, julho, juli, juil, juillet",
		8:  "aug, august, ago, agosto, août",
		9:  "sep, sept, september, septiembre, set, setembro, septembre",
		10: "oct, october, octubre, out, outubro, okt, oktober, octobre",
		11: "nov, november, noviembre, novembro, novembre",
		12: "dec, december, dic, diciembre, dez, dezembro, dezember, décembre",
	})
	// dateFillers are the words of a date that say nothing more: weekdays, and the like of "the 5th of".
	dateFillers = wordSet(`t, at, of, the, st, nd, rd, th, de, del, den, le, er, o, a, as, las, um, 年, 月, 日,
		mon, tue, tues, wed, thu, thur, thurs, fri, sat, sun, monday, tuesday, wednesday, thursday, friday, saturday, sunday,
		mo, di, mi, do, fr, sa, so, montag, dienstag, mittwoch, donnerstag, freitag, samstag, sonntag,
		lun, mié, jue, vie, sáb, dom, lunes, martes, miércoles, jueves, viernes, sábado, domingo,
		seg, ter, qua, qui, sex, segunda, terça, quarta, quinta, sexta, feira,
		mer, jeu, ven, sam, dim, lundi, mardi, mercredi, jeudi, vendredi, samedi, dimanche`)
)

// bySpelling turns comma-separated spellings into a table by folded spelling.
func bySpelling[T comparable](lists map[T]string) map[string]T {
	table := map[string]T{}
	for meaning, list := range lists {
		for spelling := range strings.SplitSeq(list, ",") {
			table[fold(spelling)] = meaning
		}
	}
	return table
}

func wordSet(list string) map[string]bool { return bySpelling(map[bool]string{true: list}) }

// fold keeps only letters and digits, in lower case and without accents.
func fold(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, norm.NFKD.String(text))
}
