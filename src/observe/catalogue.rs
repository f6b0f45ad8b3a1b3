//! The list of built-in protocols.

use super::{
    Algorithm, Description, Observer,
    common_chirality::HeadsObserver,
    common_direction::CompetitionObserver,
    erosion::ErosionObserver,
    moving::{
        compression::PerimeterObserver, formation::ShapeObserver, open_cells::OpenCells, randomised::BoundaryObserver,
        sequential_erosion::CandidateObserver,
    },
};
use crate::{
    engine::{MovingWorld, StillWorld},
    protocol::{
        Bias, Flaw, Moving, MovingProtocol, Protocol, Still,
        common_chirality::CommonChirality,
        common_direction::CommonDirection,
        compression::Compression,
        erosion::Erosion,
        formation::{Formation, Target},
        moving_erosion::MovingErosion,
        randomised::Randomised,
        sequential_erosion::SequentialErosion,
    },
};

impl Algorithm {
    /// The names of the built-in elections among particles that only send messages.
    pub const NAMES: &[&str] = &["common-direction", "common-chirality", "erosion"];
    /// The names of all built-in protocols. Not all of them elect a leader, or ever fall silent.
    pub const ALL_NAMES: &[&str] = &[
        "common-direction",
        "common-chirality",
        "erosion",
        "sequential-erosion",
        "randomised",
        "moving-erosion",
        "form-line",
        "form-hexagon",
        "form-triangle",
        "compression",
    ];

    /// The election of Chalopin, Das and Kokkou, with a deliberate mistake if one is given.
    pub fn common_direction(flaw: Option<Flaw>) -> Self {
        let source = "By Chalopin, Das and Kokkou, with a few corrections. The stretch election is our reconstruction of Bazzi and Briones.";
        let mut algorithm = Self::standing::<_, CompetitionObserver>(Self::NAMES[0], CommonDirection { flaw });
        algorithm.describe().stages = vec!["Grey election".into(), "Trees".into()];
        algorithm.with_flaws(flaw, Flaw::ALL).after(source)
    }

    /// A built-in protocol by its name. The error says why there is none.
    pub fn named(name: &str, flaw: Option<Flaw>) -> Result<Self, String> {
        let unknown = || format!("there is no protocol `{name}`; choose one of {}", Self::ALL_NAMES.join(", "));
        let name = *Self::ALL_NAMES.iter().find(|&&known| known == name).ok_or_else(unknown)?;
        let algorithm = Self::listed(name, flaw);
        let Some(flaw) = flaw.filter(|flaw| !algorithm.description.flaws.contains(flaw)) else { return Ok(algorithm) };
        let owners: Vec<_> = Self::built_in()
            .filter(|other| other.description.flaws.contains(&flaw))
            .map(|other| other.name())
            .collect();
        Err(format!("the flaw {} belongs to {}, not to {name}", flaw.name(), owners.join(", ")))
    }

    /// The same with another λ. The error says that it has none.
    pub fn with_bias(self, bias: Bias) -> Result<Self, String> {
        match self.bias {
            Some(_) => Ok(Self::compression(bias, self.flaw)),
            None => Err(format!("a bias belongs to compression, not to {}", self.name())),
        }
    }

    /// One of a user's `own` protocols or else a built-in one, with all that can be chosen about it.
    pub(crate) fn among(own: &[Self], name: &str, flaw: Option<Flaw>, bias: Option<Bias>) -> Result<Self, String> {
        let algorithm = match (own.iter().find(|algorithm| algorithm.name() == name), flaw) {
            (Some(algorithm), None) => algorithm.clone(),
            (Some(_), Some(flaw)) if !Self::ALL_NAMES.contains(&name) => {
                return Err(format!("{name} has no flaw {}", flaw.name()));
            }
            _ => Self::named(name, flaw)?,
        };
        bias.into_iter().try_fold(algorithm, Self::with_bias)
    }

    fn compression(bias: Bias, flaw: Option<Flaw>) -> Self {
        let flaws = &[Flaw::FiveNeighbours, Flaw::HeadsCount, Flaw::Simultaneous];
        let mut algorithm =
            Self::flawed::<_, PerimeterObserver>("compression", Compression { bias, flaw }, flaw, flaws);
        algorithm.bias = Some(bias);
        algorithm
    }

    pub(crate) fn built_in() -> impl Iterator<Item = Self> {
        Self::ALL_NAMES.iter().map(|name| Self::listed(name, None))
    }

    fn listed(name: &'static str, flaw: Option<Flaw>) -> Self {
        let form = |target| Self::flawed::<_, ShapeObserver>(name, Formation { target, flaw }, flaw, &[Flaw::NoTowing]);
        let mut algorithm = match name {
            "common-direction" => Self::common_direction(flaw),
            "common-chirality" => Self::standing::<_, HeadsObserver>(name, CommonChirality)
                .after("Our reconstruction of the first phase of Bazzi and Briones. The roll call is ours."),
            "erosion" => Self::standing::<_, ErosionObserver>(name, Erosion)
                .after("The idea is that of Di Luna and others. The messages are ours."),
            "sequential-erosion" => {
                Self::flawed::<_, CandidateObserver>(name, SequentialErosion, flaw, &[Flaw::Simultaneous])
            }
            "randomised" => Self::flawed::<_, BoundaryObserver>(name, Randomised { flaw }, flaw, &[Flaw::NoHalving]),
            "moving-erosion" => {
                let flaws = &[Flaw::WideArcs, Flaw::HolesOutside, Flaw::NoTowing];
                Self::flawed::<_, OpenCells>(name, MovingErosion { flaw }, flaw, flaws)
            }
            "form-line" => form(Target::Line),
            "form-hexagon" => form(Target::Hexagon),
            "form-triangle" => form(Target::Triangle),
            "compression" => Self::compression(Bias::default(), flaw),
            _ => unreachable!("every name is listed"),
        };
        // Theorem 1 rules it out for the paper's election.
        algorithm.describe().terminates = Some(name != Self::NAMES[0] && !algorithm.is_endless());
        algorithm
    }

    fn flawed<P: MovingProtocol, W: Observer<MovingWorld<Moving<P>>>>(
        name: &'static str,
        protocol: P,
        flaw: Option<Flaw>,
        flaws: &'static [Flaw],
    ) -> Self {
        Self::mobile::<_, W>(Description::of_moving(name, &protocol), [], move |_| Moving(protocol.clone()))
            .with_flaws(flaw, flaws)
    }

    fn standing<P: Protocol, O: Observer<StillWorld<Still<P>>>>(name: &'static str, protocol: P) -> Self {
        Self::still::<_, O>(Description::of_still::<P>(name), [], move |_| Still(protocol.clone()))
    }

    fn with_flaws(mut self, flaw: Option<Flaw>, flaws: &'static [Flaw]) -> Self {
        self.flaw = flaw;
        self.describe().flaws = flaws.into();
        self
    }

    fn after(mut self, source: &'static str) -> Self {
        self.describe().source = source.into();
        self
    }
}
