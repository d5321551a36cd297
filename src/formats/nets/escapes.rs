//! ProM's exporter writes labels as Java literals, and its importer does not read them back.

/// `None` unless the label could have been written so.
pub(super) fn unescape(label: &str) -> Option<String> {
    let (mut units, mut characters) = (Vec::new(), label.chars());
    while let Some(character) = characters.next() {
        units.push(match character {
            '\\' => match characters.next()? {
                'u' => (0..4).try_fold(0, |unit, _| {
                    Some(unit << 4 | characters.next()?.to_digit(16)? as u16)
                })?,
                escape @ ('\\' | '"') => escape as u16,
                'n' => 0x0a,
                't' => 0x09,
                'r' => 0x0d,
                'b' => 0x08,
                'f' => 0x0c,
                _ => return None,
            },
            plain => u8::try_from(plain).ok().filter(u8::is_ascii)?.into(),
        });
    }
    String::from_utf16(&units).ok()
}

#[cfg(feature = "bridges")]
fn escape(activity: &str) -> String {
    let escaped = |unit: u16| match u8::try_from(unit) {
        Ok(0x08) => "\\b".to_owned(),
        Ok(0x0c) => "\\f".to_owned(),
        Ok(special @ (b'"' | b'\\' | b'\t' | b'\n' | b'\r')) => special.escape_ascii().to_string(),
        Ok(plain @ b' '..=0x7f) => char::from(plain).to_string(),
        _ => format!("\\u{unit:04X}"),
    };
    let is_plain =
        activity.bytes().all(|own| matches!(own, b' '..=0x7f) && !b"\"\\".contains(&own));
    if is_plain { activity.to_owned() } else { activity.encode_utf16().map(escaped).collect() }
}

/// The labels of a net in ProM that have several spellings, each with those, and last the one that is shown. A label
/// may be meant as it is, or have been escaped by ProM's exporter, or have been unescaped by our importer, as happens
/// to `CORP\tom`.
#[cfg(feature = "bridges")]
pub(crate) fn spellings_in_prom(labels: &[String]) -> Vec<(String, Vec<String>)> {
    let meant = |label: &str| unescape(label).filter(|plain| escape(plain) == label);
    // A tab or a doubled backslash may also be part of a path.
    let is_telltale = |label: &String| label.contains("\\u") || label.contains("\\\"");
    let are_exported =
        labels.iter().any(is_telltale) && labels.iter().all(|label| meant(label).is_some());
    let spellings = |label: &String| {
        let escaped = Some(escape(label)).filter(|escaped| escaped != label)?;
        let plain = meant(label).unwrap_or_else(|| label.clone());
        let shown = if are_exported { plain.clone() } else { label.clone() };
        Some((label.clone(), vec![label.clone(), plain, escaped, shown]))
    };
    labels.iter().filter_map(spellings).collect()
}
