//! Writes a scene as a person would: no key that has its default, and one row of a long list on each line.

use std::mem::take;

use serde::Serialize;
use serde::de::DeserializeOwned;
use toml::Spanned;
use toml::de::{DeArray, DeTable, DeValue};

use super::decode::decode;
use super::{ROWS, Scene, syntax};

/// Keys that are written even at their default, since a reader looks for them.
const ALWAYS: [&str; 5] = ["format", "duration", "segments", "at", "count"];
/// A list that would pass this column is written an item to a line.
const WIDTH: usize = 100;

type Value<'a> = Spanned<DeValue<'a>>;

/// The text of a scene file. It is made a table at a time, since TOML in memory is many times the size of its text.
pub(super) fn to_toml(mut scene: Scene) -> Result<String, String> {
    let notes = scene.notes().iter().map(|note| format!("# {note}\n")).collect();
    let tables = [
        tables("[[rope]]", take(&mut scene.ropes))?,
        tables("[[pin]]", take(&mut scene.pins))?,
        tables("[[load]]", take(&mut scene.loads))?,
        tables("[[junction]]", take(&mut scene.junctions))?,
        tables("[[obstacle]]", take(&mut scene.obstacles))?,
        tables("[[body]]", take(&mut scene.bodies))?,
        tables("[[joint]]", take(&mut scene.joints))?,
        tables("[crowd]", scene.crowd.take())?,
        tables("[[deck]]", take(&mut scene.decks))?,
        tables("[[stair]]", take(&mut scene.stairs))?,
        tables("[[zone]]", take(&mut scene.zones))?,
        tables("[[vehicle]]", take(&mut scene.vehicles))?,
        tables("[[team]]", take(&mut scene.teams))?,
        tables("[[door]]", take(&mut scene.doors))?,
    ];
    let mut top = body("", &scene)?;
    if !scene.settle {
        top = top.replacen("\nsettle_ropes = true\n", "\nsettle = \"ropes\"\n", 1);
    }
    Ok([notes, top].into_iter().chain(tables).collect())
}

fn tables<T: Serialize + DeserializeOwned>(
    header: &str,
    things: impl IntoIterator<Item = T>,
) -> Result<String, String> {
    let path = header.trim_matches(['[', ']']);
    things.into_iter().map(|thing| Ok(format!("\n{header}\n{}", body(path, &thing)?))).collect()
}

/// What stands under the header of `thing`. Its defaults are found by reading back its tables with their keys left
/// out, so no type lists them twice.
fn body<T: Serialize + DeserializeOwned>(path: &str, thing: &T) -> Result<String, String> {
    let serialize = |thing: &T| toml::to_string(thing).map_err(|error| error.to_string());
    let full = serialize(thing)?;
    let full = syntax::parse(&full).map_err(|fault| fault.message)?;
    let defaults = serialize(&decode(path, &emptied(&full)).map_err(|error| error.message)?)?;
    let defaults = syntax::parse(&defaults).map_err(|fault| fault.message)?;
    let mut text = String::new();
    write_table(&mut text, path, &full, Some(&defaults));
    Ok(text)
}

/// Whether the value is written under a header: a table, or a list of them. A team's places are not, since their list
/// may hold plain areas too.
fn has_header(value: &Value) -> bool {
    let first = value.get_ref().get(0).unwrap_or(value).get_ref();
    first.is_table() && first.get("area").is_none()
}

/// The tables of `value`, with nothing else in them.
fn emptied<'a>(value: &Value<'a>) -> Value<'a> {
    let inner = match value.get_ref() {
        DeValue::Table(table) => {
            let tables = table.iter().filter(|(_, value)| has_header(value));
            DeValue::Table(tables.map(|(key, value)| (key.clone(), emptied(value))).collect::<DeTable>())
        }
        DeValue::Array(items) => DeValue::Array(items.iter().map(emptied).collect::<DeArray>()),
        other => other.clone(),
    };
    Spanned::new(value.span(), inner)
}

fn write_table(text: &mut String, path: &str, table: &Value, defaults: Option<&Value>) {
    let entries = || table.get_ref().as_table().into_iter().flatten().map(|(key, value)| (&**key.get_ref(), value));
    let default = |key: &str| defaults.and_then(|defaults| defaults.get_ref().get(key));
    for (key, value) in entries().filter(|(_, value)| !has_header(value)) {
        let line = inline(value);
        if !ALWAYS.contains(&key) && default(key).is_some_and(|default| inline(default) == line) {
            continue;
        }
        let rows = ROWS
            .iter()
            .find(|&&(own, number, field)| (own, field) == (path, key) && table.get_ref().get(number).is_none());
        let key = rows.map_or(key, |row| row.1);
        match value.get_ref() {
            DeValue::Array(items)
                if key.len() + line.len() + 3 > WIDTH && items.iter().all(|item| item.get_ref().is_array()) =>
            {
                let rows: String = items.iter().map(|item| format!("    {},\n", inline(item))).collect();
                *text += &format!("{key} = [\n{rows}]\n");
            }
            _ => *text += &format!("{key} = {line}\n"),
        }
    }
    for (key, value) in entries().filter(|(_, value)| has_header(value)) {
        let path = if path.is_empty() { key.to_owned() } else { format!("{path}.{key}") };
        if let DeValue::Array(items) = value.get_ref() {
            for (index, item) in items.iter().enumerate() {
                *text += &format!("\n[[{path}]]\n");
                write_table(text, &path, item, default(key).and_then(|defaults| defaults.get_ref().get(index)));
            }
        } else {
            let mut body = String::new();
            write_table(&mut body, &path, value, default(key));
            // An empty `[air]` or `[water]` is not the same as none.
            if !body.is_empty() || key != "solver" {
                *text += &format!("\n[{path}]\n{body}");
            }
        }
    }
}

/// A value on one line. Numbers take their shortest form that reads back exactly.
fn inline(value: &Value) -> String {
    match value.get_ref() {
        DeValue::Array(items) => format!("[{}]", items.iter().map(inline).collect::<Vec<_>>().join(", ")),
        DeValue::Float(float) => match float.as_str().parse::<f64>() {
            Ok(number) if number.is_finite() && number.abs() >= 1e6 && format!("{number:e}").len() < 10 => {
                format!("{number:e}")
            }
            Ok(number) if number.is_finite() => format!("{number:?}"),
            _ => float.to_string(),
        },
        DeValue::Integer(integer) => integer.to_string(),
        DeValue::Boolean(truth) => truth.to_string(),
        DeValue::Datetime(time) => time.to_string(),
        DeValue::String(text) => toml::Value::from(&**text).to_string(),
        DeValue::Table(table) => {
            let entries = table.iter().map(|(key, value)| format!("{} = {}", key.get_ref(), inline(value)));
            format!("{{ {} }}", entries.collect::<Vec<_>>().join(", "))
        }
    }
}
