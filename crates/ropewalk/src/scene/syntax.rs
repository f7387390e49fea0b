//! Parses TOML, and explains the slips that people make in it.

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::file;
use crate::text::{self, Fault, Parsed, quoted};

/// The largest scene or MoorDyn file, in bytes.
pub(super) const MAX_BYTES: u64 = 64 << 20;
/// The most keys, lists and items in a scene. Each takes some hundreds of bytes while it is parsed.
const MAX_VALUES: usize = 4_000_000;

/// Refuses text that is past the limits, before memory is spent on it.
pub(super) fn check_size(text: &str) -> Parsed<()> {
    if text.len() as u64 > MAX_BYTES {
        return Err(file::too_large(MAX_BYTES));
    }
    if text.bytes().filter(|byte| b"=,[{".contains(byte)).count() > MAX_VALUES {
        return Err(Fault::new(format!("holds more than the limit of {MAX_VALUES} values")));
    }
    Ok(())
}

/// The document as one table, with the place of every key and value.
pub(super) fn parse(text: &str) -> Parsed<Spanned<DeValue<'_>>> {
    check_size(text)?;
    let table = DeTable::parse(text).map_err(|error| {
        let Some(span) = error.span() else { return Fault::new(error.message()) };
        let number = text::line_at(text, span.start);
        let line = text.lines().nth(number - 1).unwrap_or_default().trim();
        let message = likely_slip(line).unwrap_or_else(|| match line {
            "" => format!("this is not valid TOML: {}", error.message()),
            _ => format!("{} is not valid TOML: {}", quoted(line), error.message()),
        });
        Fault::at(number, message)
    })?;
    Ok(Spanned::new(table.span(), DeValue::Table(table.into_inner())))
}

/// The cause, if a line that does not parse shows one of the common ones.
fn likely_slip(line: &str) -> Option<String> {
    let code = line.split_once('#').map_or(line, |parts| parts.0);
    let value = code.split_once('=').map_or("", |parts| parts.1.trim());
    let is_number = |word: &str| text::number(word).is_ok();
    if value.contains(',') && !value.ends_with(',') && is_number(&value.replace(',', "")) {
        return Some(text::comma_in(value));
    }
    if let Some(truth) =
        ["true", "false"].into_iter().find(|&truth| value != truth && value.eq_ignore_ascii_case(truth))
    {
        return Some(format!("write {} in small letters: `{truth}`", quoted(value)));
    }
    if value.starts_with('"') && value.contains('\\') {
        return Some(
            "a backslash in double quotes starts an escape: write a path with `/`, or in single quotes".into(),
        );
    }
    if value
        .split_once(' ')
        .is_some_and(|(number, unit)| is_number(number) && unit.trim().starts_with(char::is_alphabetic))
    {
        return Some(format!("write {} without its unit: every figure is in SI units", quoted(value)));
    }
    let mut outside_quotes = code.split('"').step_by(2).flat_map(str::chars);
    let (_, name, plain) =
        outside_quotes.find_map(|letter| LOOKALIKES.iter().find(|known| known.0.contains(letter)))?;
    Some(format!("this line has {name}, where TOML needs {plain}"))
}

/// What word processors put in place of plain characters.
const LOOKALIKES: [(&str, &str, &str); 3] = [
    ("“”„‘’", "curly quotes", "straight ones"),
    ("−–—", "a dash or a typeset minus", "`-`"),
    ("\u{a0}\u{202f}\u{2009}\u{200b}", "a no-break or thin space", "a plain one"),
];
