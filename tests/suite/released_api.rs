//! A program written against the latest release, which only has to compile.
//!
//! `.ci/semver` finds items that have gone, but it compares no types and leaves out the window.
//! This does both. A release adds its new items here. A line that has to change means that users'
//! programs would break too.

#![allow(dead_code, clippy::type_complexity)]

use std::{fmt, ops::ControlFlow, path::Path, process::ExitCode, str::FromStr};

use amoebot_lab::{
    Seed, cli, engine::*, files::*, grid::*, history::*, observe::*, protocol::*, scene::*,
    study::*,
};

type Text = &'static str;

/// Functions and constants, each with its type.
macro_rules! typed {
    ($($item:path: $type:ty;)*) => { $(let _: $type = $item;)* };
}

/// Structs whose fields users read.
macro_rules! read {
    ($($name:ty { $($field:ident: $type:ty),* })*) => { $($(let _: fn($name) -> $type = |it| it.$field;)*)* };
}

/// Structs that users also build field by field.
macro_rules! built {
    ($($name:ident $(<$of:ty>)? { $($field:ident: $type:ty),* })*) => {
        $(let _ = |$($field: $type),*| -> $name $(<$of>)? { $name { $($field),* } };)*
        read! { $($name $(<$of>)? { $($field: $type),* })* }
    };
}

fn yields<T>(_: impl Iterator<Item = T>) {}

#[cfg(feature = "gui")]
fn window() {
    use amoebot_lab::app::{self, NoWindow};
    fn is_an_error<E: std::error::Error + Clone + Eq + Send + Sync + 'static>() {}
    typed! { app::open: fn(Setup) -> Result<(), NoWindow>; }
    is_an_error::<NoWindow>();
}

// Here and below, a type parameter stands for an argument that takes any type with that bound.
fn grid<Cells: IntoIterator<Item = Cell>>(shape: &Shape, ports: PortSet) {
    typed! {
        Cell::ORIGIN: Cell; Cell::new: fn(i32, i32) -> Result<Cell, OddCell>;
        Cell::from_axial: fn(i32, i32) -> Cell;
        Cell::x: fn(Cell) -> i32; Cell::y: fn(Cell) -> i32;
        Cell::neighbour: fn(Cell, Direction) -> Cell;
        Cell::distance_to: fn(Cell, Cell) -> u32; Cell::rotated: fn(Cell, Cell, i32) -> Cell;
        Cell::mirrored: fn(Cell, Cell) -> Cell;
        Cell::try_from: fn((i32, i32)) -> Result<Cell, OddCell>;
        Cell::into: fn(Cell) -> (i32, i32); Direction::ALL: [Direction; 6];
        Direction::turned: fn(Direction, i32) -> Direction;
        Direction::opposite: fn(Direction) -> Direction;
        EdgeColour::ALL: [EdgeColour; 3]; EdgeColour::at: fn(PortSet, Port) -> Option<EdgeColour>;
        EdgeColour::name: fn(EdgeColour) -> Text; Chirality::name: fn(Chirality) -> Text;
        Chirality::flipped: fn(Chirality) -> Chirality;
        Chirality::direction: fn(Chirality, Port) -> Direction;
        Chirality::port: fn(Chirality, Direction) -> Port;
        ParticleId::index: fn(ParticleId) -> usize;
        Port::EAST: Port; Port::WEST: Port; Port::ALL: [Port; 6]; Port::index: fn(Port) -> usize;
        Port::plus: fn(Port, i8) -> Port; Port::is_horizontal: fn(Port) -> bool;
        Port::is_right: fn(Port) -> bool;
        PortSet::EMPTY: PortSet; PortSet::ALL: PortSet;
        PortSet::contains: fn(PortSet, Port) -> bool;
        PortSet::insert: fn(&mut PortSet, Port); PortSet::remove: fn(&mut PortSet, Port);
        PortSet::is_empty: fn(PortSet) -> bool; PortSet::len: fn(PortSet) -> usize;
        PortSet::is_arc: fn(PortSet) -> bool; PortSet::first: fn(PortSet) -> Option<Port>;
        PortSet::from_iter: fn(Vec<Port>) -> PortSet;
        std::ops::Sub::sub: fn(PortSet, PortSet) -> PortSet;
        Partition::len: fn(&Partition) -> usize; Partition::is_empty: fn(&Partition) -> bool;
        Partition::part_of: fn(&Partition, ParticleId) -> usize;
        Partition::members: fn(&Partition, usize) -> &[ParticleId];
        Shape::new: fn(Cells) -> Shape; Shape::len: fn(&Shape) -> usize;
        Shape::is_empty: fn(&Shape) -> bool;
        Shape::cell: fn(&Shape, ParticleId) -> Cell;
        Shape::at: fn(&Shape, Cell) -> Option<ParticleId>;
        Shape::neighbour: fn(&Shape, ParticleId, Direction) -> Option<ParticleId>;
        Shape::occupied: fn(&Shape, ParticleId, Chirality) -> PortSet;
        Shape::holes: fn(&Shape) -> usize;
        Shape::colour: fn(&Shape, ParticleId, Direction) -> Option<EdgeColour>;
        Shape::count_edges: fn(&Shape, EdgeColour) -> usize; Shape::parts: fn(&Shape) -> Partition;
        Shape::grey_components: fn(&Shape) -> Partition;
    }
    built! { Edge { ends: [ParticleId; 2], colour: EdgeColour } }
    yields::<Port>(ports.iter());
    yields::<Edge>(shape.edges());
    yields::<ParticleId>(shape.particles());
    let _: usize = shape.particles().len();
}

fn exhaustive_enums(
    direction: Direction,
    colour: EdgeColour,
    chirality: Chirality,
    winner: Winner,
) {
    use Direction::*;
    let (East | NorthEast | NorthWest | West | SouthWest | SouthEast) = direction;
    let (EdgeColour::Grey | EdgeColour::LightBlue | EdgeColour::DarkBlue) = colour;
    let (Chirality::CounterClockwise | Chirality::Clockwise) = chirality;
    let (Winner::West | Winner::East | Winner::Draw) = winner;
}

fn scenes<Cells: IntoIterator<Item = Cell>, Name: AsRef<Path>>() {
    typed! {
        MAX_PARTICLES: usize; MAX_COORDINATE: i32; gallery::find: fn(&str) -> Option<Scene>;
        Scene::open: fn(Name) -> Result<Import, FileError>;
        Scene::save: fn(&Scene, Name) -> Result<(), FileError>;
        Scene::from_bytes: fn(&str, &[u8]) -> Result<Import, FileError>;
        Scene::to_ron: fn(&Scene) -> String;
        Scene::from_cells: fn(Cells) -> Scene; Scene::shape: fn(&Scene) -> Shape;
        Particle::new: fn(Cell) -> Particle;
        Scene::with_chirality: fn(Scene, Chirality) -> Scene;
        Scene::with_random_chirality: fn(Scene, Seed) -> Scene;
        Family::ALL: &[Family]; Family::name: fn(Family) -> Text;
        Family::size_name: fn(Family) -> Text;
        Family::particles: fn(Family, usize) -> usize;
        FileError::position: fn(&FileError) -> Option<(usize, usize)>;
        Family::generate: fn(Family, usize, Seed) -> Result<Scene, BadSize>;
    }
    built! {
        Scene { name: String, description: String, particles: Vec<Particle>, obstacles: Vec<Cell> }
        Particle { at: Cell, chirality: Chirality, compass: Direction }
    }
    read! { Import { scene: Scene, notes: Vec<String>, native: bool } }
    yields::<Text>(gallery::names());
}

fn runs<
    Name: AsRef<Path>,
    Own: IntoIterator<Item = Algorithm>,
    Visit: FnMut(&[Cell]) -> ControlFlow<()>,
>() {
    typed! {
        cli::main: fn() -> ExitCode; cli::main_with: fn(Own) -> ExitCode;
        Seed: fn(u64) -> Seed; Seed::from_str: fn(&str) -> Result<Seed, std::num::ParseIntError>;
        Region::from_str: fn(&str) -> Result<Region, String>;
        Schedule::new: fn(SchedulerKind, Seed) -> Schedule;
        SchedulerKind::ALL: &[SchedulerKind]; SchedulerKind::name: fn(SchedulerKind) -> Text;
        SchedulerKind::is_adversarial: fn(SchedulerKind) -> bool;
        SchedulerKind::into: fn(SchedulerKind) -> Text;
        SchedulerKind::try_from: fn(String) -> Result<SchedulerKind, String>;
        Flaw::ALL: &[Flaw]; Flaw::name: fn(Flaw) -> Text; Flaw::into: fn(Flaw) -> Text;
        Flaw::try_from: fn(String) -> Result<Flaw, String>; Bias::into: fn(Bias) -> f64;
        Bias::try_from: fn(f64) -> Result<Bias, Text>;
        Bias::from_str: fn(&str) -> Result<Bias, Text>;
        Digest::into: fn(Digest) -> String; Digest::try_from: fn(String) -> Result<Digest, Text>;
        Algorithm::NAMES: &[&str]; Algorithm::ALL_NAMES: &[&str];
        Algorithm::name: fn(&Algorithm) -> Text;
        Algorithm::flaw: fn(&Algorithm) -> Option<Flaw>;
        Algorithm::bias: fn(&Algorithm) -> Option<Bias>;
        Algorithm::objection: fn(&Algorithm, &Scene) -> Option<String>;
        Algorithm::common_direction: fn(Option<Flaw>) -> Algorithm;
        Algorithm::named: fn(&str, Option<Flaw>) -> Result<Algorithm, String>;
        Algorithm::with_bias: fn(Algorithm, Bias) -> Result<Algorithm, String>;
        Setup::step_limit: fn(&Setup) -> u64; Unrunnable::RepeatedCell: fn(Cell) -> Unrunnable;
        Execution::new: fn(Setup) -> Result<Execution, Unrunnable>;
        Execution::run_until: fn(&mut Execution, u64);
        Execution::setup: fn(&Execution) -> &Setup; Execution::counters: fn(&Execution) -> Counters;
        Execution::is_silent: fn(&Execution) -> bool;
        Execution::leaders: fn(&Execution) -> Vec<Cell>;
        Execution::failures: fn(&Execution) -> &[Failure];
        Execution::digest: fn(&Execution) -> Digest;
        Execution::report: fn(&Execution) -> Report; DEFAULT_BUDGET: usize;
        Timeline::new: fn(Setup, usize) -> Result<Timeline, Unrunnable>;
        Timeline::seek: fn(&mut Timeline, u64);
        Timeline::open: fn(Name, usize) -> Result<Timeline, FileError>;
        Timeline::bytes: fn(&Timeline) -> usize;
        Timeline::save: fn(&Timeline, Name) -> Result<(), FileError>;
        Timeline::execution: fn(&Timeline) -> &Execution;
        for_each_shape: fn(usize, Visit); verify_shapes: fn(Algorithm, usize) -> Verdict;
        explore_schedules: fn(Setup, u64) -> Result<Verdict, Unrunnable>;
    }
    built! { Setup { scene: Scene, algorithm: Algorithm,
    schedule: Schedule } Region { centre: Cell, radius: u32 } }
    let _ = |parts: usize, one: Cell, other: Cell| Unrunnable::Disconnected { parts, one, other };
    read! {
        Schedule { scheduler: SchedulerKind, seed: Seed, max_wait: Option<u64>,
        starve: Vec<Region> }
        Counters { steps: u64, activations: u64, activation_units: u64, messages: u64, moves: u64 }
        Counters { longest_queue: usize } EdgeReport { ends: [Cell; 2], colour: EdgeColour }
        Failure { check: Text, step: u64, at: Option<Cell>, detail: String }
        Verdict { tried: u64, complete: bool, counterexample: Option<(Failure, Timeline)> }
        CheckReport { name: Text, paper: Option<Text>, failed_at: Option<u64>,
        detail: Option<String> }
        ComparisonReport { west: Cell, winner: Winner, merged: bool, step: u64, round: usize }
        ParticleReport {
            at: Cell, head: Cell, tail: Option<Cell>, chirality: Text, grey_label: Option<String>,
            label: Option<String>
        }
        Report {
            protocol: Text, flaw: Option<Flaw>, bias: Option<Bias>, scheduler: SchedulerKind,
            seed: Seed,
            max_wait: Option<u64>, silent: bool, counters: Counters, digest: Digest,
            leaders: Vec<Cell>,
            perimeter: Option<u64>, checks: Vec<CheckReport>, edges: Vec<EdgeReport>,
            particles: Vec<ParticleReport>,
            comparisons: Vec<ComparisonReport>
        }
    }
}

fn protocols<P: Protocol, Properties: IntoIterator<Item = Property<P::State>>>() {
    typed! {
        Algorithm::new: fn(Text, P) -> Algorithm;
        Algorithm::with_properties: fn(Text, P, Properties) -> Algorithm;
        Property::always: fn(Text, Text, fn(&[(Cell, P::State)]) -> bool) -> Property<P::State>;
        Property::at_silence: fn(Text, Text, fn(&[(Cell, P::State)]) -> bool) -> Property<P::State>;
        P::OUTLINE: &[Chapter]; P::parent: fn(&P::State) -> Option<Port>;
        P::procedure: fn(&P::State) -> usize;
        P::label: fn(&P::State, PortSet) -> Option<String>; Outbox::ran: fn(&mut Outbox<P>, Text);
        Outbox::send: fn(&mut Outbox<P>, Port, P::Message);
        Outbox::note: fn(&mut Outbox<P>, P::Note);
        Outbox::impossible: fn(&mut Outbox<P>, Text);
        Chapter::new: fn(Text, Text, &'static [Procedure]) -> Chapter;
        Procedure::new: fn(Text, Text, Text, &'static [Text]) -> Procedure;
        Procedure::checked_by: fn(Procedure, &'static [Text]) -> Procedure;
    }
    built! {
        Assumptions { common_direction: bool, common_chirality: bool, no_holes: bool }
        Field<P::State> { section: Text, name: Text, show: fn(&P::State,
        PortSet) -> Option<String> }
        MessageKind { name: Text, letter: char } Sentence { predicate: Text, procedure: Text }
        Received<P::Message> { port: Port, sender_port: Port, message: P::Message }
    }
    read! {
        Chapter { title: Text, cost: Text, procedures: &'static [Procedure] }
        Procedure { name: Text, title: Text, gist: Text, lines: &'static [Text],
        checks: &'static [Text] }
    }
}

fn moving_protocols<'a, P: MovingProtocol, Properties, Test, Change>(sight: &Sight<'a, P>)
where
    Properties: IntoIterator<Item = Property<P::State>>,
    Test: Fn(&P::State) -> bool,
    Change: FnOnce(&mut P::State),
{
    typed! {
        Algorithm::moving: fn(Text, P, Properties) -> Algorithm; P::GOAL: Goal;
        P::FIELDS: &[Field<P::State>];
        P::MESSAGE_KINDS: &[MessageKind]; P::OUTLINE: &[Chapter]; P::SOURCE: Text;
        P::task: fn(&P) -> Text;
        P::kind: fn(&P::Message) -> usize; P::role: fn(&P::State) -> Role;
        P::procedure: fn(&P::State) -> usize;
        P::parent: fn(&P::State) -> Option<Port>; Powers::with_memory: fn(Powers) -> Powers;
        Powers::with_movement: fn(Powers) -> Powers; Powers::with_coins: fn(Powers) -> Powers;
        Powers::one_at_a_time: fn(Powers) -> Powers;
        Powers::without_obstacles: fn(Powers) -> Powers;
        Move::Expand: fn(Port) -> Move; Move::Contract: fn(Half) -> Move;
        Move::Push: fn(Port) -> Move;
        Move::Pull: fn(Half, Port) -> Move; Sight::tail: fn(&Sight<'a, P>) -> Option<Port>;
        Sight::has_mail: fn(&Sight<'a, P>) -> bool; Sight::occupied: fn(&Sight<'a, P>) -> PortSet;
        Sight::is_free: fn(&Sight<'a, P>, Port) -> bool;
        Sight::ports_where: fn(&Sight<'a, P>, Test) -> PortSet;
        Sight::beside: fn(&Sight<'a, P>, Half, Port) -> Option<Neighbour<'a, P::State>>;
        Neighbour::is: fn(&Neighbour<'a, P::State>, &Neighbour<'a, P::State>) -> bool;
        Turn::take_mail: fn(&mut Turn<'a, P>) -> Vec<Received<P::Message>>;
        Turn::make: fn(&mut Turn<'a, P>, Move);
        Turn::send: fn(&mut Turn<'a, P>, Port, P::Message);
        Turn::write: fn(&mut Turn<'a, P>, Half, Port, Change);
        Turn::chance: fn(&mut Turn<'a, P>, f64) -> bool;
        Turn::random_port: fn(&mut Turn<'a, P>) -> Port;
        Turn::ran: fn(&mut Turn<'a, P>, Text); Turn::impossible: fn(&mut Turn<'a, P>, Text);
    }
    read! {
        Powers { memory: bool, movement: bool, coins: bool, sequential: bool, no_obstacles: bool }
        Neighbour<'a, P::State> { state: &'a P::State, tail: Option<Port>, half: Half, port: Port }
    }
    yields::<(Port, Neighbour<'a, P::State>)>(sight.neighbours(Half::Head));
}

/// Has only the required items. Its associated types have only the bounds that the release asked
/// for.
#[derive(Clone)]
struct Minimal<State, Message, Other>(State, Message, Other);

/// Implements a trait for every such `Minimal`.
macro_rules! minimal {
    ($trait:ident { $($item:item)* }) => {
        impl<S, M, O> $trait for Minimal<S, M, O>
        where
            S: Copy + Default + Eq + std::hash::Hash + Send + Sync + 'static,
            M: Copy + Eq + std::hash::Hash + fmt::Display + Send + Sync + 'static,
            O: Copy + Send + Sync + 'static,
        {
            type State = S;
            type Message = M;
            const ASSUMES: Assumptions = Assumptions { common_direction: true,
            common_chirality: true, no_holes: true };
            $($item)*
        }
    };
}

minimal! { Protocol {
    type Note = O;
    const FIELDS: &'static [Field<S>] = &[];
    const MESSAGE_KINDS: &'static [MessageKind] = &[];
    fn activate(&self, _: &mut S, _: PortSet, _: impl Iterator<Item = Received<M>>,
    _: &mut Outbox<Self>) {}
    fn kind(_: &M) -> usize { 0 }
    fn explain(_: Option<&M>) -> Sentence { unimplemented!() }
    fn role(_: &S) -> Role { Role::Undecided }
} }

minimal! { MovingProtocol {
    type Action = O;
    const POWERS: Powers = Powers::NONE;
    fn guard(&self, _: &S, _: &Sight<Self>) -> Option<O> { None }
    fn act(&self, _: O, _: &mut S, _: &mut Turn<Self>) {}
    fn explain(_: O) -> Sentence { unimplemented!() }
} }

/// A dependency that implemented `Add` for `String` would stop this from compiling in a user's
/// program.
#[test]
fn a_string_can_be_added_to_another() {
    let (one, other) = (String::from("amoebot"), String::from("-lab"));
    assert_eq!(one + &other, "amoebot-lab");
}
