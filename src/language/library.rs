//! Our own versions of Rhai's operators and methods, where those would mislead, or would work for long within one operation.

use rhai::{Array, Dynamic, Engine, ImmutableString, Map, NativeCallContext};

use super::{
    limits::{NESTING, TEXT_BYTES},
    mistake::{Outcome, refuse, too_large, type_name},
};

pub(super) fn mend(engine: &mut Engine) {
    mend_operators(engine);
    mend_nested::<Array>(engine);
    mend_nested::<Map>(engine);
    mend_texts(engine);
}

/// A remainder is never negative, and a comparison that makes no sense is a mistake and not false.
fn mend_operators(engine: &mut Engine) {
    fn remainder(number: i64, divisor: i64) -> Outcome<i64> {
        number
            .checked_rem_euclid(divisor)
            .map_or_else(|| refuse("this divides by zero"), Ok)
    }

    fn refuse_both_ways<A: Clone + Send + Sync + 'static, B: Clone + Send + Sync + 'static>(
        engine: &mut Engine,
        operators: &[&'static str],
    ) {
        let names = [std::any::type_name::<A>(), std::any::type_name::<B>()].map(type_name);
        let words = format!("this compares {} with {}", names[0], names[1]);
        for &operator in operators {
            let [one, other] = [words.clone(), words.clone()];
            engine.register_fn(operator, move |_: A, _: B| refuse::<bool>(&one));
            engine.register_fn(operator, move |_: B, _: A| refuse::<bool>(&other));
        }
    }

    engine.set_fast_operators(false).register_fn("%", remainder);
    engine.register_fn("%=", |number: &mut i64, divisor| {
        remainder(*number, divisor).map(|rest| *number = rest)
    });
    let all = ["==", "!=", "<", "<=", ">", ">="];
    refuse_both_ways::<ImmutableString, i64>(engine, &all);
    refuse_both_ways::<ImmutableString, bool>(engine, &all);
    refuse_both_ways::<bool, i64>(engine, &all);
    // Whether a port is () is a fair question.
    refuse_both_ways::<(), i64>(engine, &all[2..]);
}

/// Rhai takes cubic time to compare or print a list within a list within a list.
fn mend_nested<T: Clone + Into<Dynamic> + Send + Sync + 'static>(engine: &mut Engine) {
    for (operator, if_equal) in [("==", true), ("!=", false)] {
        engine.register_fn(
            operator,
            move |context: NativeCallContext, one: T, other: T| -> Outcome<bool> {
                Ok(are_equal(&context, &shallow(one.into())?, &other.into())? == if_equal)
            },
        );
    }
    for name in ["print", "debug", "to_string", "to_debug"] {
        engine.register_fn(name, |value: T| {
            shallow(value.into()).map(|value| value.to_string())
        });
    }
}

fn shallow(value: Dynamic) -> Outcome<Dynamic> {
    fn fits(value: &Dynamic, nesting: usize) -> bool {
        let inner = |value: &Dynamic| nesting > 0 && fits(value, nesting - 1);
        value
            .read_lock::<Array>()
            .is_none_or(|list| list.iter().all(inner))
            && value
                .read_lock::<Map>()
                .is_none_or(|map| map.values().all(inner))
    }
    if fits(&value, NESTING) {
        Ok(value)
    } else {
        refuse(format!(
            "these lists or maps are nested more than {NESTING} deep"
        ))
    }
}

fn are_equal(context: &NativeCallContext, one: &Dynamic, other: &Dynamic) -> Outcome<bool> {
    let all = |pairs: &mut dyn Iterator<Item = (&Dynamic, &Dynamic)>| {
        let mut answers = pairs.map(|(one, other)| are_equal(context, one, other));
        answers
            .find(|answer| !matches!(answer, Ok(true)))
            .unwrap_or(Ok(true))
    };
    if let Some((one, other)) = one.read_lock::<Array>().zip(other.read_lock::<Array>()) {
        Ok(one.len() == other.len() && all(&mut one.iter().zip(other.iter()))?)
    } else if let Some((one, other)) = one.read_lock::<Map>().zip(other.read_lock::<Map>()) {
        Ok(one.keys().eq(other.keys()) && all(&mut one.values().zip(other.values()))?)
    } else {
        Ok(one.type_id() == other.type_id()
            && context.call_native_fn("==", (one.clone(), other.clone()))?)
    }
}

/// Rhai pads with nothing for ever, and makes all of a replacement before it looks at its size.
fn mend_texts(engine: &mut Engine) {
    engine.register_fn(
        "pad",
        |text: &mut ImmutableString, length: i64, padding: &str| -> Outcome<()> {
            let missing = usize::try_from(length)
                .unwrap_or(0)
                .saturating_sub(text.chars().count());
            if length > TEXT_BYTES as i64 {
                return refuse(too_large());
            }
            *text += padding.chars().cycle().take(missing).collect::<String>();
            Ok(())
        },
    );
    engine.register_fn(
        "replace",
        |text: &mut ImmutableString, old: &str, new: &str| replace(text, old, new),
    );
    engine.register_fn(
        "replace",
        |text: &mut ImmutableString, old: char, new: &str| replace(text, &old.to_string(), new),
    );
}

fn replace(text: &mut ImmutableString, old: &str, new: &str) -> Outcome<()> {
    if text.matches(old).count() * new.len() > TEXT_BYTES {
        return refuse(too_large());
    }
    *text = text.replace(old, new).into();
    Ok(())
}
