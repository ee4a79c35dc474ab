"""The words that people use for each column, in English, German, French and Spanish.

A word marked `?` counts only when no other column claims the meaning. Case, accents, spaces, units and
additions such as "No." or "Planned" are dealt with in `headings`, so they are not listed.
"""

from enum import Enum, StrEnum, auto


class Role(StrEnum):
    OPERATIONS = "operations"
    ROUTINGS = "routings"
    JOBS = "jobs"
    MATRIX = "a matrix"
    MAINTENANCE = "maintenance"
    SHIFTS = "shifts"
    CLOSED = "closed days"
    MACHINES = "machines"
    SETUPS = "setups"
    SETTINGS = "settings"
    PLAN = "a plan"


class Kind(Enum):
    ID = auto()
    TEXT = auto()
    STEP = auto()
    NUMBER = auto()
    RATE = auto()
    SPAN = auto()
    POINT = auto()
    FLAG = auto()
    TIME_OF_DAY = auto()
    WEEKDAYS = auto()
    DATES = auto()


_KINDS = {
    Kind.ID: "job product machine family calendar from_family to_family",
    Kind.STEP: "step",
    Kind.NUMBER: "quantity time_limit seed threads",
    Kind.RATE: "earliness_cost tardiness_cost step_earliness_cost step_tardiness_cost",
    Kind.SPAN: "duration setup run_per_piece wait_after every changeover",
    Kind.POINT: "due due_from release fixed_start step_due step_due_from start end start_at end_at until now",
    Kind.FLAG: "resumable",
    Kind.TIME_OF_DAY: "opens closes",
    Kind.WEEKDAYS: "days",
    Kind.DATES: "closed",
    Kind.TEXT: "name alternatives shift setting value timezone time_unit objective",
}
KINDS = {meaning: kind for kind, meanings in _KINDS.items() for meaning in meanings.split()}

_JOB = """order, work order, wo, production order, prod order, shop order, manufacturing order, mo, jobs,
    auftrag, auftrags, fertigungsauftrag, fa, aufnr, ordre, of, ordre de fabrication, orden, ot,
    orden de trabajo, orden de fabricacion, orden de produccion, trabajo, ?commande, ?pedido, ?job name,
    ?order name, ?id, ?lot, ?batch, ?sales order, ?customer order, ?work order name, ?job card, ?job ticket,
    works order, mfg order, process order, betriebsauftrag, fert auftrag"""
_PRODUCT = """item, part, article, sku, artikel, produkt, teil, produit, producto, articulo, ?material,
    ?matnr, ?reference, ?referencia, ?piece, ?pieza, ?product name, ?part name, ?item name,
    ?routing, ?route"""
_MACHINE = """machines, work center, work centre, work ctr, wc, resource, workstation, station, mc, mach,
    maschine, maschinen, arbeitsplatz, arbpl, ressource, poste, poste de travail, poste de charge,
    centre de charge, maquina, maquinas, centro de trabajo, puesto, puesto de trabajo, recurso, ?equipment,
    ?asset, ?work cell, ?anlage, ?machine name, ?resource name, ?work center name, ?work centre name,
    ?equipment name, ?workplace, ?machine group, ?resource group, ?maschinengruppe, wrk ctr, work cntr"""
_STEP = """seq, sequence, op no, op nr, op num, op number, op seq, oper no, oper seq, opr no, operation no,
    operation nr, operation num, operation number, operation seq, operation sequence, routing step,
    vorgangs nr, vorgangs nummer, arbeitsgang nr, vornr, schritt, folge, reihenfolge, etape, n operation,
    no operation, paso, secuencia, n operacion, ?op, ?oper, ?opr, ?operation, ?vorgang, ?arbeitsgang, ?avo,
    ?ag, ?operacion, ?phase, ?fase, ?stage, ?task, ?activity, ?position, ?pos, ?line no, ?line number,
    op index, operation index, step index, op order, operation order, step order, sequence order, task no,
    op sequence, opr seq, step seq, routing seq, route step, task order, task index, arbeitsfolge,
    ?process step"""
_RUN = "run, run time, laufzeit, bearbeitungszeit, temps d execution, tiempo de ejecucion"
_LENGTH = "duration, dur, time, dauer, zeit, duree, temps, duracion, tiempo"
_DURATION = f"""{_LENGTH}, processing, processing time, process time, proc time, operation time, op time,
    operation duration, machine time, machining time, work time, bearbeitungsdauer, vorgabezeit,
    maschinenzeit, temps operatoire, temps de traitement, temps d usinage, tiempo de proceso,
    tiempo de operacion, ?work, ?machine hours, ?total time, ?days, ?p, ?pt, op duration, step duration,
    task duration, processing duration, step time, ?task time, ?production time, ?prod time, ?bearb zeit"""
_SETUP = """setup, setup time, setup duration, rustzeit, ruestzeit, rusten, tr, reglage,
    temps de reglage, preparation, temps de preparation, preparacion, tiempo de preparacion"""
_CHANGEOVER = "changeover, changeover time, umrustzeit, umruestzeit, changement, cambio, tiempo de cambio"
_START = """start, start date, start time, start at, starts, begin, begins, from, beginn, anfang, von, debut,
    date de debut, heure de debut, de, inicio, fecha de inicio, hora de inicio, desde, starts at,
    from date, from time, date from, time from"""
_END = """end, end date, end time, end at, ends, finish, finish date, finish time, to, ende, bis, fin,
    date de fin, heure de fin, a, fecha de fin, hora de fin, hasta, ends at, to date, to time, date to,
    time to"""
_NAME = "description, bezeichnung, beschreibung, designation, libelle, descripcion, nombre, nom"
_CALENDAR = "shift calendar, shift pattern, kalender, schichtmodell, calendrier, calendario"
_CLOSED = """closed days, closed day, closed dates, closed date, closed on, holiday, holidays, holiday date,
    feiertag, feiertage, geschlossen, ferme, ferie, jour ferie, jours feries, festivo, festivos, cerrado"""
_RESUMABLE = "interruptible, can pause, pausable, unterbrechbar, interrumpible"
_COSTS = {
    "earliness_cost": """early cost, earliness penalty, early penalty, earliness weight, holding cost,
        verfruhungskosten, cout d avance, coste de adelanto""",
    "tardiness_cost": """late cost, lateness cost, tardiness penalty, late penalty, tardiness weight,
        verspatungskosten, verzugskosten, cout de retard, coste de retraso, ?penalty, lateness penalty,
        tardy cost, tardy weight, ?delay cost, ?delay penalty""",
}
_ORDER = {
    "job": _JOB,
    "product": _PRODUCT,
    "quantity": """qty, order qty, order quantity, qty ordered, pieces, pcs, menge, auftragsmenge, stuckzahl,
        anzahl, quantite, qte, cantidad, ?lot size, ?batch size, ?losgrosse, ?units, ?amount,
        ?job qty, ?prod qty""",
    "due": """due date, due time, due at, due by, due on, deadline, delivery date, need date, need by,
        required date, required by, date due, date required, promise date, promised date, order due,
        order due date, job due, job due date, termin, liefertermin, lieferdatum, fallig, faellig, falligkeit,
        falligkeitsdatum, echeance, date d echeance, date de livraison, date limite, fecha de entrega,
        fecha entrega, fecha limite, vencimiento, fecha de vencimiento, ?delivery, ?ship date, ?promised,
        ?requested date, ?endtermin, ?delai, ?entrega, ?plazo, ?dd,
        ?req date, ?reqd date, ?request date, ?due dt, ?target date, ?customer date, ?wunschtermin,
        deadline date, need by date, wo due date, falligkeitstermin, ?customer due date, ?delivery due,
        ?date needed, ?date promised, ?ship by, ?ship by date, ?finish by, ?complete by, ?commit date,
        ?job deadline, ?order deadline, ?delivery deadline, ?basic finish date, ?eckendtermin, ?kundentermin,
        ?fertigstellungstermin""",
    "due_from": "not early from, earliest due, earliest delivery, due window start, fallig ab",
    "release": """release date, release time, release at, earliest start, earliest start date, available from,
        ready date, ready time, not before, freigabe, freigabedatum, fruhester start, date de lancement,
        debut au plus tot, liberacion, fecha de liberacion, ?arrival, ?arrival time, ?material available,
        earliest start time, job release, order release date, ?arrival date, ?available date,
        ?material available date""",
    **_COSTS,
}
_WORK = {
    "step": _STEP,
    "machine": _MACHINE,
    "alternatives": """alternative, alternative machine, alternative machines, alternate machine, alt machine,
        alt machines, alternative work center, eligible machines, ausweichmaschine, alternativas""",
    "duration": f"{_DURATION}, {_RUN}",
    "setup": _SETUP,
    "run_per_piece": """cycle time, cycle, unit time, piece time, unit run time, stuckzeit, stueckzeit, te,
        taktzeit, zykluszeit, temps unitaire, temps de cycle, tiempo unitario, tiempo de ciclo""",
    "name": f"operation name, op name, step name, operation description, op description, {_NAME}",
    "wait_after": """wait, wait time, cooling, cooling time, move time, transport time, transfer time,
        liegezeit, wartezeit, attente, temps d attente, espera, tiempo de espera""",
    "family": "setup family, setup group, rustfamilie, rustgruppe, famille, familia, ?product family",
    "resumable": _RESUMABLE,
}

WORDS: dict[Role, dict[str, str]] = {
    Role.OPERATIONS: {
        **_ORDER,
        **_WORK,
        "fixed_start": "pinned start, locked start, frozen start, fixer start, debut fixe, inicio fijo",
        "step_due": "milestone, operation due, operation due date, op due, op due date, meilenstein",
        "step_due_from": "operation due from, milestone from",
        "step_earliness_cost": "operation earliness cost, milestone earliness cost",
        "step_tardiness_cost": "operation tardiness cost, milestone tardiness cost",
    },
    # A routing knows no order, so its run time is that of one piece.
    Role.ROUTINGS: {
        **_WORK,
        "product": _PRODUCT,
        "duration": _DURATION,
        "run_per_piece": f"{_WORK['run_per_piece']}, {_RUN}",
    },
    Role.JOBS: _ORDER,
    Role.MATRIX: _ORDER,
    Role.MAINTENANCE: {
        "machine": _MACHINE,
        "start": f"""{_START}, first start, first, down from, maintenance start, downtime start, stop start,
            unavailable from, wartungsbeginn, ?date, ?datum, ?fecha, ?maintenance date""",
        "end": f"""{_END}, down to, down until, unavailable to, unavailable until, maintenance end,
            downtime end, stop end, wartungsende""",
        "duration": f"{_LENGTH}, length, downtime, maintenance duration, maintenance time, ?days",
        "every": """repeat, repeats, repeat every, interval, period, frequency, cycle, alle, intervall,
            wiederholung, intervalle, periode, periodicite, tous les, cada, intervalo, frecuencia,
            repeats every, recurrence, repeat interval, maintenance interval""",
        "until": "repeat until, wiederholen bis, jusqu a, jusqu au, repetir hasta",
        "name": f"reason, grund, motif, motivo, {_NAME}",
    },
    Role.SHIFTS: {
        "calendar": _CALENDAR,
        "machine": _MACHINE,
        "shift": "shift name, schicht, equipe, turno, ?id, ?name",
        "days": """day, weekday, weekdays, day of week, work days, working days, tag, tage, wochentag,
            wochentage, jour, jours, dia, dias""",
        "opens": f"{_START}, open, shift start",
        "closes": f"{_END}, close, shift end, until",
        "closed": _CLOSED,
    },
    Role.CLOSED: {"calendar": _CALENDAR, "closed": f"{_CLOSED}, date, datum, fecha"},
    Role.MACHINES: {
        "machine": f"{_MACHINE}, ?id",
        "calendar": f"{_CALENDAR}, ?shifts, ?shift, ?schicht",
        "changeover": f"{_CHANGEOVER}, {_SETUP}",
        "family": "current family, initial family, set up for, setup family, famille, familia, rustfamilie",
    },
    Role.SETUPS: {
        "machine": _MACHINE,
        "from_family": "from, family from, previous family, von, de, desde",
        "to_family": "to, family to, next family, nach, vers, a, hacia",
        "duration": f"{_LENGTH}, {_SETUP}, {_CHANGEOVER}",
    },
    Role.SETTINGS: {
        "setting": "settings, key, parameter, option, einstellung, parametre, parametro, ajuste, ?name",
        "value": "wert, valeur, valor",
        "name": "plan name, title",
        "start": "start date, start time, plan start, beginn, debut, inicio",
        "now": "jetzt, maintenant, ahora",
        "timezone": "tz, zeitzone, fuseau horaire, zona horaria",
        "time_unit": "unit, zeiteinheit, unite de temps, unidad de tiempo",
        "objective": "goal, ziel, objectif, objetivo",
        "calendar": f"default calendar, {_CALENDAR}",
        "resumable": _RESUMABLE,
        "time_limit": "search time",
        "seed": "",
        "threads": "",
        **_COSTS,
    },
    Role.PLAN: {
        "job": _JOB,
        "step": _STEP,
        "machine": _MACHINE,
        "start": _START,
        "end": _END,
        "start_at": "",
        "end_at": "",
    },
}
