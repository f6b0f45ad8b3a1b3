//! The constants by which a file declares itself: `VERSION`, `NEEDS`, `GOAL`, `TERMINATES` and `STATE`.

use std::collections::BTreeMap;

use rhai::{Array, Dynamic, Map};

use super::{
    limits::{NAME_LETTERS, VALUES_IN_A_STATE},
    mistake::{Mistake, unknown},
    survey::Survey,
    value::{Numbers, Value, Vocabulary},
};
use crate::protocol::Goal;

pub(super) type Constants = BTreeMap<String, Dynamic>;

pub(super) const CONSTANTS: [&str; 5] = ["VERSION", "NEEDS", "GOAL", "TERMINATES", "STATE"];
const VERSION: i64 = 1;
pub(super) const NEEDS: [&str; 9] = [
    "common direction",
    "common chirality",
    "no holes",
    "sequential",
    "seed",
    "memory",
    "movement",
    "coins",
    "counters",
];
const SEVERAL: &str = "some leader";
const GOALS: [(&str, Goal); 4] = [
    ("silence", Goal::Silence),
    ("one leader", Goal::Leader),
    (SEVERAL, Goal::Leader),
    ("none", Goal::Endless),
];
/// Checks and conditions give these names another meaning.
const NOT_FIELDS: [&str; 4] = ["x", "y", "waiting", "step"];

pub(super) struct Declared {
    needs: Vec<&'static str>,
    pub(super) goal: Goal,
    /// Its goal is met by any number of leaders but none.
    pub(super) allows_ties: bool,
    pub(super) terminates: Option<bool>,
    pub(super) fields: Vec<String>,
    pub(super) first_values: Vec<Value>,
}

impl Declared {
    /// It also tells the vocabulary whether there are counters.
    pub(super) fn read(
        constants: &Constants,
        survey: &Survey,
        vocabulary: &mut Vocabulary,
    ) -> Result<Self, Mistake> {
        let on = |name| move |words: String| Mistake::on(survey.line_of(name), words);
        check_version(constants.get("VERSION")).map_err(on("VERSION"))?;
        let needs = needs(constants.get("NEEDS")).map_err(on("NEEDS"))?;
        if needs.contains(&"counters") && matches!(vocabulary.numbers, Numbers::Usual) {
            vocabulary.numbers = Numbers::Any;
        }
        let (fields, first_values) =
            state(constants.get("STATE"), survey, vocabulary).map_err(on("STATE"))?;
        Ok(Self {
            needs,
            goal: goal(constants.get("GOAL")).map_err(on("GOAL"))?,
            allows_ties: constants
                .get("GOAL")
                .is_some_and(|goal| goal.to_string() == SEVERAL),
            terminates: constants
                .get("TERMINATES")
                .map(Dynamic::as_bool)
                .transpose()
                .map_err(|_| on("TERMINATES")("TERMINATES is true or false".into()))?,
            fields,
            first_values,
        })
    }

    pub(super) fn needs(&self, need: &str) -> bool {
        self.needs.contains(&need)
    }

    pub(super) fn field(&self, name: &str) -> Option<usize> {
        self.fields.iter().position(|field| field == name)
    }
}

fn check_version(version: Option<&Dynamic>) -> Result<(), String> {
    match version.map_or(Ok(VERSION), Dynamic::as_int) {
        Ok(VERSION) => Ok(()),
        Ok(newer) if newer > VERSION => Err(format!(
            "this file has version {newer}, and this program reads version {VERSION}. Use a \
             newer release"
        )),
        _ => Err("VERSION is a whole number from 1".into()),
    }
}

fn needs(list: Option<&Dynamic>) -> Result<Vec<&'static str>, String> {
    let list = list.map_or(Some(Array::new()), |list| list.clone().try_cast());
    let find = |need: Dynamic| {
        let need = need.to_string();
        NEEDS
            .into_iter()
            .find(|&known| known == need)
            .ok_or_else(|| unknown("need", &need, NEEDS))
    };
    list.ok_or("NEEDS is a list, as in [\"seed\"]")?
        .into_iter()
        .map(find)
        .collect()
}

fn goal(goal: Option<&Dynamic>) -> Result<Goal, String> {
    let word = goal.map_or("silence".into(), Dynamic::to_string);
    let found = GOALS.into_iter().find(|&(name, _)| name == word);
    found
        .map(|(_, goal)| goal)
        .ok_or_else(|| unknown("goal", &word, GOALS.map(|(name, _)| name)))
}

fn state(
    state: Option<&Dynamic>,
    survey: &Survey,
    vocabulary: &Vocabulary,
) -> Result<(Vec<String>, Vec<Value>), String> {
    let map = state.map_or(Some(Map::new()), |state| state.clone().try_cast());
    let mut entries = Vec::from_iter(map.ok_or("STATE is a map, as in #{ role: \"undecided\" }")?);
    entries.sort_by_key(|(name, _)| {
        survey
            .field_order
            .iter()
            .position(|written| written == name.as_str())
    });
    let (mut fields, mut values) = (Vec::new(), Vec::new());
    for (name, value) in entries {
        if NOT_FIELDS.contains(&name.as_str()) {
            return Err(format!(
                "a field cannot be named `{name}`, since checks give that name another meaning"
            ));
        } else if name.len() > NAME_LETTERS || !name.chars().all(super::tokens::is_in_name) {
            return Err(format!(
                "a field's name is up to {NAME_LETTERS} letters, digits and underscores"
            ));
        }
        values.push(
            vocabulary
                .admit(&value)
                .map_err(|what| format!("the field `{name}` cannot hold {what}"))?,
        );
        fields.push(name.into());
    }
    if values.iter().map(Value::size).sum::<usize>() > VALUES_IN_A_STATE {
        return Err(format!("STATE holds more than {VALUES_IN_A_STATE} values"));
    }
    Ok((fields, values))
}
