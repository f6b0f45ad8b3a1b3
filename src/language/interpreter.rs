//! The one Rhai engine, and a call into it under the limits.
//!
//! Rhai's callbacks must own all that they use, so what a call works on is lent to them through the
//! thread.

use std::{
    cell::{Cell, RefCell},
    collections::BTreeSet,
    sync::{Arc, LazyLock},
};

use rhai::{
    AST, CallFnOptions, Dynamic, Engine, EvalAltResult, FuncArgs, ImmutableString,
    OptimizationLevel, Position, Scope,
    debugger::{DebuggerCommand, DebuggerEvent},
    packages::{self, Package},
};

use super::{
    assignment,
    declared::Constants,
    library, limits, me,
    mistake::{Mistake, Outcome, refuse},
    program::{FORBIDDEN, Program},
    watched,
};
use crate::{
    grid::{Port, PortSet},
    words::printable,
};

static ENGINE: LazyLock<Engine> = LazyLock::new(engine);

thread_local! {
    /// The operations so far, and their limit.
    static OPERATIONS: Cell<(u64, u64)> = const { Cell::new((0, 0)) };
    static RUNNING: RefCell<Running> = RefCell::default();
}

#[derive(Default)]
struct Running {
    program: Option<Arc<Program>>,
    line: usize,
    trail: Trail,
}

/// What a call has left behind, whether or not it ended well.
#[derive(Default)]
pub(super) struct Trail {
    pub(super) lines: BTreeSet<usize>,
    pub(super) printed: Vec<String>,
    pub(super) operations: u64,
}

pub(super) fn compile(text: &str) -> Result<AST, Mistake> {
    ENGINE
        .compile(assignment::through_indexes(text))
        .map_err(|error| Mistake::of_parsing(error, text))
}

/// The text that a quoted token stands for, unless it has to be worked out.
pub(super) fn literal(token: &str) -> Option<ImmutableString> {
    if token.starts_with('\'') || (token.starts_with('`') && token.contains("${")) {
        return None;
    }
    OPERATIONS.set((0, limits::OPERATIONS));
    ENGINE.eval_expression(token).ok()
}

/// The value of an expression in `n`.
pub(super) fn formula(text: &str, n: i64) -> Result<i64, Mistake> {
    let mut scope = Scope::new();
    scope.push_constant("n", n);
    let run = || ENGINE.eval_expression_with_scope(&mut scope, text);
    within_limits(None, limits::OPERATIONS, run).0
}

/// The value of an expression that has no names in it.
pub(super) fn constant(text: &str) -> Option<Dynamic> {
    within_limits(None, limits::OPERATIONS, || ENGINE.eval_expression(text))
        .0
        .ok()
}

pub(super) fn compile_expression(text: &str) -> Result<AST, Mistake> {
    ENGINE
        .compile_expression(text)
        .map_err(|error| Mistake::of_parsing(error, text))
}

pub(super) fn evaluate(expression: &AST, scope: &mut Scope) -> Result<Dynamic, Mistake> {
    let run = || ENGINE.eval_ast_with_scope(scope, expression);
    within_limits(None, limits::OPERATIONS, run).0
}

/// Its variables are the file's constants.
pub(super) fn run_top_level(ast: &AST) -> Result<Constants, Mistake> {
    let mut scope = Scope::new();
    let run = || ENGINE.run_ast_with_scope(&mut scope, ast);
    within_limits(None, limits::OPERATIONS, run).0?;
    Ok(scope
        .iter()
        .map(|(name, _, value)| (name.into(), value))
        .collect())
}

pub(super) fn call(
    program: &Arc<Program>,
    function: &str,
    arguments: impl FuncArgs,
    limit: u64,
) -> (Result<Dynamic, Mistake>, Trail) {
    let options = CallFnOptions::new().eval_ast(false);
    let run = || {
        ENGINE.call_fn_with_options(
            options,
            &mut Scope::new(),
            &program.ast,
            function,
            arguments,
        )
    };
    within_limits(Some(program), limit, run)
}

fn within_limits<T>(
    program: Option<&Arc<Program>>,
    limit: u64,
    run: impl FnOnce() -> Outcome<T>,
) -> (Result<T, Mistake>, Trail) {
    OPERATIONS.set((0, limit));
    RUNNING.set(Running {
        program: program.cloned(),
        line: 1,
        trail: Trail::default(),
    });
    // `sort` swallows the error of a function that it calls.
    let result = run().and_then(|value| match OPERATIONS.get().0 > limit {
        true => Err(EvalAltResult::ErrorTerminated((limit as i64).into(), Position::NONE).into()),
        false => Ok(value),
    });
    let Running {
        line, mut trail, ..
    } = RUNNING.take();
    trail.operations = OPERATIONS.get().0;
    (
        result
            .map_err(|error| Mistake::of_running(&error, line, program.map(|program| &**program))),
        trail,
    )
}

/// The line that is being run.
pub(super) fn line() -> usize {
    RUNNING.with_borrow(|running| running.line)
}

/// Any whole number is a port.
pub(super) fn port(number: i64) -> Port {
    Port::ALL[number.rem_euclid(6) as usize]
}

pub(super) fn number(port: Port) -> Dynamic {
    (port.index() as i64).into()
}

pub(super) fn list(ports: PortSet) -> Dynamic {
    Dynamic::from_array(ports.iter().map(number).collect())
}

fn engine() -> Engine {
    let mut engine = Engine::new_raw();
    // Not the standard package, which can sleep and parse JSON.
    packages::ArithmeticPackage::new().register_into_engine(&mut engine);
    packages::LogicPackage::new().register_into_engine(&mut engine);
    packages::BasicMathPackage::new().register_into_engine(&mut engine);
    packages::BasicIteratorPackage::new().register_into_engine(&mut engine);
    packages::BasicStringPackage::new().register_into_engine(&mut engine);
    packages::MoreStringPackage::new().register_into_engine(&mut engine);
    packages::BasicArrayPackage::new().register_into_engine(&mut engine);
    packages::BasicMapPackage::new().register_into_engine(&mut engine);
    for (name, _) in FORBIDDEN
        .into_iter()
        .filter(|(name, _)| !["sleep", "timestamp"].contains(name))
    {
        engine.disable_symbol(name);
    }
    engine
        // The optimiser would drop lines, which could then not be lit.
        .set_optimization_level(OptimizationLevel::None)
        .set_allow_anonymous_fn(false)
        .set_fail_on_invalid_map_property(true)
        .set_max_functions(limits::FUNCTIONS)
        .set_max_call_levels(limits::CALL_DEPTH)
        .set_max_expr_depths(limits::EXPRESSION_DEPTH, limits::EXPRESSION_DEPTH)
        .set_max_variables(limits::VARIABLES)
        .set_max_array_size(limits::ENTRIES)
        .set_max_map_size(limits::ENTRIES)
        .set_max_string_size(limits::TEXT_BYTES);
    watch(&mut engine);
    library::mend(&mut engine);
    engine.register_fn("is_arc", |ports: rhai::Array| -> Outcome<bool> {
        let ports: Result<PortSet, _> = ports.iter().map(|one| one.as_int().map(port)).collect();
        ports.map_or_else(
            |_| refuse("`is_arc` takes a list of ports"),
            |ports| Ok(ports.is_arc()),
        )
    });
    me::register(&mut engine);
    watched::register(&mut engine);
    engine
}

/// Counts operations, follows the lines, takes what is printed, and lets functions see the
/// constants.
#[expect(
    deprecated,
    reason = "Rhai marks the last two hooks so only because they may change"
)]
fn watch(engine: &mut Engine) {
    // Rhai's own count starts again in a function that `map` or `sort` calls.
    engine.on_progress(|_| {
        let (done, limit) = OPERATIONS.get();
        OPERATIONS.set((done + 1, limit));
        (done >= limit).then(|| (limit as i64).into())
    });
    engine.on_print(print).on_debug(|text, _, _| print(text));
    engine.register_debugger(
        |_, debugger| debugger,
        |_, event, _, _, position| {
            if let (DebuggerEvent::Start | DebuggerEvent::Step, Some(line)) =
                (event, position.line())
            {
                RUNNING.with_borrow_mut(|running| {
                    running.line = line;
                    running.trail.lines.insert(line);
                });
            }
            Ok(DebuggerCommand::StepInto)
        },
    );
    engine.on_var(|name, _, context| {
        let constant = |running: &Running| running.program.as_ref()?.constants.get(name).cloned();
        Ok(RUNNING
            .with_borrow(constant)
            .filter(|_| !context.scope().contains(name)))
    });
}

fn print(text: &str) {
    RUNNING.with_borrow_mut(|Running { trail, .. }| {
        if trail.printed.len() < limits::OUTPUTS {
            trail.printed.push(
                text.chars()
                    .take(limits::PRINTED_LETTERS)
                    .map(printable)
                    .collect(),
            );
        }
    });
}
