//! The kinds of milestone that an execution can have. A protocol may declare more.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct EventKind {
    /// How lessons spell it.
    pub(crate) id: &'static str,
    pub(crate) name: &'static str,
    /// Where the protocol's paper describes it, if anywhere.
    pub(crate) procedure: &'static str,
    pub(crate) sign: Sign,
    /// From 0 to 100. Where events crowd, the heaviest stands for them all.
    pub(crate) weight: u8,
}

/// How the timeline and the list of events mark a kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sign {
    Square,
    GreenHexagon,
    JoinHexagon,
    Star,
    /// As a leader is drawn while it has rivals.
    GoldDisc,
    FaintDisc,
    ArrowUp,
    ArrowRight,
    /// For the start of a stage. The timeline shows that by its bands, and leaves this sign out.
    Bar,
    Equals,
    Ring,
    Dot,
    Cross,
}

impl EventKind {
    /// These three are raised when a particle takes the role, for any protocol that lists them.
    pub(crate) const WITHDRAWAL: Self = Self::new("Withdrawal", "Withdrawal", Sign::Ring, 60);
    pub(crate) const LEADER: Self = Self::new("Leader", "Leader", Sign::Star, 70);
    pub(crate) const RETIREMENT: Self =
        Self::new("Retirement", "Retirement", Sign::GreenHexagon, 80);

    /// Every protocol has these two.
    pub(crate) const SILENCE: Self =
        Self::new("Silence", "Silence", Sign::Dot, 99).within(Self::UNSEEN);
    pub(crate) const FAILED_CHECK: Self =
        Self::new("FailedCheck", "Failed check", Sign::Cross, 100).within("The observer's checks");

    /// These two come of the user's hand, so no description lists them.
    pub(crate) const FAULT: Self = Self::new("Fault", "Outside the model", Sign::Cross, 98);
    pub(crate) const STALL: Self = Self::new("Stall", "Stall", Sign::Dot, 99).within(Self::UNSEEN);

    /// In place of a procedure.
    pub(crate) const UNSEEN: &str = "Seen by the observer alone";

    pub(crate) const fn new(id: &'static str, name: &'static str, sign: Sign, weight: u8) -> Self {
        Self {
            id,
            name,
            procedure: "",
            sign,
            weight,
        }
    }

    pub(crate) const fn within(self, procedure: &'static str) -> Self {
        Self { procedure, ..self }
    }

    /// Whether it is news about the whole system. Such an event is logged even when the log is
    /// full.
    pub(crate) fn concerns_all(self) -> bool {
        [Self::SILENCE, Self::FAILED_CHECK, Self::FAULT, Self::STALL].contains(&self)
    }
}
