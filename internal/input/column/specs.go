package column

// specs is the one table of roles. A new role needs its entry here, its constant,
// and the code that uses its value.
var specs = [Count]Spec{
	ID: {
		Noun: "id", rank: 1,
		Flag: "id-column", Help: "`column` that names the jobs, by name, letter or number",
		Label: "Job", Unset: "Row number",
		names: `id, job, job id, job index, job code, job no, job number, job name, task, task id, task name, order, order id,
			order no, order nr, order number, prod order, production order, work order, pedido, orden, ordem, ordem de produção,
			orden de fabricación, trabajo, tarea, tarefa, trabalho, auftrag, auftragsnummer, auftragsnr, fertigungsauftrag, aufgabe,
			commande, tâche, ordre, ordre de fabrication, ordine, commessa, 订单编号, 订单号, 订单, 工单, 工件, 任务`,
		symbols: `j, of, op, ot, wo, name, nombre, nome, nom, jobs, tasks, orders`,
		hints:   `no, nr, number, code, item, part, product, label, title, key, ref, index, código, artikel, bezeichnung, produit, producto, produto`,
	},
	Duration: {
		Kind: Length, Noun: "duration", Want: "a duration. Write a number, or a time such as 2h30m or 1:45", rank: 3,
		Flag: "duration-column", Help: "`column` of durations",
		Label: "Duration", Unset: "Choose…",
		names: `duration, durations, processing time, processing times, process time, proc time, processing, work time, run time,
			production time, machine time, machining time, operation time, execution time, burst time, job time, task time, estimate,
			estimated time, total time, cycle time, work content, vorgabezeit, gesamtzeit, temps total, tiempo total, tempo total,
			duración, tiempo de proceso, tiempo de procesamiento, tiempo de producción, duração, tempo de processamento,
			tempo de processo, tempo de produção, dauer, bearbeitungszeit, bearbeitungsdauer, laufzeit, fertigungszeit, durée,
			temps de traitement, temps opératoire, temps d'exécution, temps de fabrication, durata, tempo di lavorazione,
			加工时间, 处理时间, 加工时长, 工时`,
		symbols: `p, pj, pi, pt, proc, ptime, dur`,
		hints:   `time, length, work, effort, tiempo, tempo, zeit, temps, aufwand`,
	},
	Setup: {
		Kind: Length, Noun: "setup", Want: "a setup time. Write a number, or a time such as 15 min", rank: 9,
		Flag: "setup-column", Help: "`column` of setup times, added to the durations", Offer: "add it to the durations",
		Label: "Setup time to add", Unset: "None",
		names: `setup, setup time, changeover, changeover time, preparación, tiempo de preparación, preparação, tempo de preparação,
			rüstzeit, réglage, temps de réglage, 准备时间`,
	},
	Due: {
		Kind: Moment, Noun: "due date", Want: "a due date. " + howToWriteMoments, rank: 4,
		Flag: "due-column", Help: "`column` of due dates",
		Label: "Due date", Unset: "Choose…",
		names: `due, due date, due dates, due by, due on, due at, date due, deadline, deadlines, needed on, needed by, need date,
			need by, required by, required date, date required, delivery date, promised delivery date, promised date, promise date, promised,
			ship date, ship by, target date, finish by, fecha de entrega, fecha entrega, fecha límite, fecha de vencimiento, vencimiento,
			plazo, data de entrega, data entrega, data de necessidade, data limite, prazo, vencimento, liefertermin, lieferdatum, fälligkeit,
			fälligkeitsdatum, fällig, fällig am, endtermin, eckendtermin, frist, échéance, date d'échéance, date de livraison, date limite,
			scadenza, data di consegna, 最晚交付日期, 交付日期, 交货期, 交货日期, 交期, 截止日期, 截止时间`,
		symbols: `d, dj, di, dd, due dt, due time`,
		hints:   `date, delivery, needed, required, fecha, data, entrega, termin, datum, délai, livraison, consegna`,
	},
	Delivery: {
		Kind: Moment, Noun: "delivery time", Want: "a due date. " + howToWriteMoments, rank: 5,
		Flag: "delivery-column", Help: "`column` of delivery times q, read as the due date -q",
		Label: "Delivery time as due", Unset: "None", Rare: true,
		names:   `delivery time, shipping time, transit time, tiempo de envío, tiempo de entrega, tempo de entrega, lieferzeit, temps de livraison`,
		symbols: `q, qj`,
	},
	By: {
		Flag: "by", Help: "plan each value of this `column` as its own machine",
	},
	Unit: {
		Noun:    "unit",
		symbols: `unit, units, uom, time unit, unidad, unidade, einheit, zeiteinheit, unité, 单位`,
	},
	Machine: {
		Noun: "machine", rank: 2,
		names: `machine, machine id, work center, work centre, workstation, resource, máquina, recurso, centro de trabajo,
			centro de trabalho, maschine, arbeitsplatz, poste de travail, macchina, 机器, 设备`,
		hints: `line, station, línea, linha, linie, ligne, anlage`,
	},
	Weight: {
		Without: "every job has the same weight and priority", rank: 6,
		names:   `weight, weights, priority, prio, penalty, peso, prioridad, prioridade, gewicht, priorität, poids, priorité, 权重, 优先级`,
		symbols: `w, wj, wi`,
	},
	Release: {
		Without: "every job is taken to be ready at the start", rank: 8,
		names:   `release, release date, release time, ready time, arrival, arrival time, earliest start, liberación, liberação, freigabe, disponibilité`,
		symbols: `r, rj, ri`,
	},
	After: {
		Without: "jobs may run in any order", rank: 7,
		names: `predecessor, predecessors, depends on, dependencies, precedence, predecesor, predecessora, vorgänger, prédécesseur`,
	},
	other: {
		rank:  10,
		names: `order date, order qty, order quantity, start, quantity, qty, actual, overdue, past due, amount due, days until due`,
	},
}

const howToWriteMoments = "Write a number, or a date with its year such as 2026-10-05, or leave it blank"
