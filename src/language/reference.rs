//! The list of what `me` offers. The editor shows it, and errors take their advice from it.

pub(crate) struct Entry {
    /// How it is written.
    pub(crate) form: &'static str,
    /// What must be in `NEEDS`.
    pub(crate) needs: Option<&'static str>,
    pub(crate) meaning: &'static str,
}

impl Entry {
    pub(super) fn name(&self) -> &'static str {
        let name = self.form.trim_start_matches("me.");
        name.split('(').next().unwrap_or(name)
    }

    pub(super) fn is_property(&self) -> bool {
        !self.form.contains('(')
    }
}

const fn entry(form: &'static str, needs: Option<&'static str>, meaning: &'static str) -> Entry {
    Entry {
        form,
        needs,
        meaning,
    }
}

const MEMORY: Option<&str> = Some("memory");
const COINS: Option<&str> = Some("coins");
const MOVEMENT: Option<&str> = Some("movement");

pub(crate) const ENTRIES: &[Entry] = &[
    entry(
        "me.ports",
        None,
        "The ports that have a neighbour, in rising order",
    ),
    entry(
        "me.send(port, kind)",
        None,
        "Sends a message. A map of fields may follow its kind.",
    ),
    entry("me.event(name)", None, "Marks this step on the timeline"),
    entry(
        "me.impossible(what)",
        None,
        "Fails a check here, and ends the run",
    ),
    entry(
        "print(value)",
        None,
        "Writes to the inspector and the trace",
    ),
    entry(
        "is_arc(ports)",
        None,
        "Whether one to five ports form an unbroken run",
    ),
    entry("me.is_seed", Some("seed"), "True for exactly one particle"),
    entry(
        "me.at(port)",
        MEMORY,
        "The neighbour there, or (). Its fields can be read and written.",
    ),
    entry("me.coin()", COINS, "True or false, with equal chances"),
    entry("me.random(n)", COINS, "A number from 0 to n − 1"),
    entry(
        "me.tail",
        MOVEMENT,
        "The port from its head to its tail, or () while it is contracted",
    ),
    entry(
        "me.tail_ports",
        MOVEMENT,
        "The ports of its tail that have a neighbour",
    ),
    entry(
        "me.at_tail(port)",
        MEMORY,
        "The neighbour at a port of its tail, or ()",
    ),
    entry(
        "me.is_free(port)",
        MOVEMENT,
        "Whether it could expand there",
    ),
    entry(
        "me.expand(port)",
        MOVEMENT,
        "Takes the free cell there as its head",
    ),
    entry("me.contract_to_head()", MOVEMENT, "Completes a step"),
    entry("me.contract_to_tail()", MOVEMENT, "Takes a step back"),
    entry(
        "me.push(port)",
        MOVEMENT,
        "Expands into half of an expanded neighbour, which contracts",
    ),
    entry(
        "me.pull(port)",
        MOVEMENT,
        "Hands its tail over to the contracted neighbour at a port of that tail",
    ),
];
