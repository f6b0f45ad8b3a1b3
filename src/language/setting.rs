//! Setting a field of a protocol file from outside. It can be given all that the file could give it.

use super::{interpreter, limits::VALUES_IN_A_STATE, program::Program, value::Value};

/// The most words that an error lists.
const LISTED: usize = 20;

impl Program {
    /// The values that the file is seen to give a field.
    pub(super) fn values_of(&self, field: usize) -> Vec<String> {
        let (name, first) = (
            &self.declared.fields[field],
            &self.declared.first_values[field],
        );
        let mut values = match first {
            Value::Truth(_) => vec!["false".into(), "true".into()],
            Value::Nothing => vec!["()".into()],
            _ => Vec::new(),
        };
        let roles = self.survey.roles.iter().filter(|_| name == "role");
        for word in self
            .survey
            .words_of_field
            .get(name)
            .into_iter()
            .flatten()
            .chain(roles)
        {
            if !values.contains(word) {
                values.push(word.clone());
            }
        }
        values
    }

    /// It is written as in the file, but a word needs no quotation marks.
    pub(super) fn read_value(&self, field: usize, text: &str) -> Result<Value, String> {
        let value = interpreter::constant(text).filter(|_| !text.trim().is_empty());
        let value = value.unwrap_or_else(|| text.trim().to_owned().into());
        let value = self.vocabulary.admit(&value).map_err(|what| {
            let mut known = self.values_of(field);
            if known.is_empty() && value.is_string() {
                known.extend(self.vocabulary.words.iter().map(ToString::to_string));
            }
            known.truncate(LISTED);
            match known.join(", ") {
                list if list.is_empty() => format!("cannot hold {what}"),
                list => format!("cannot hold {what}. Values that fit include: {list}"),
            }
        })?;
        if value.size() > VALUES_IN_A_STATE {
            return Err(format!("cannot hold more than {VALUES_IN_A_STATE} values"));
        }
        Ok(value)
    }
}
