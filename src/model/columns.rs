use std::fmt;

/// The columns of a CSV file that a log was made of, by their names in its header.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CsvColumns {
    /// The column that identifies the case, or several with commas between them.
    pub case: String,
    /// Those that make the activity.
    pub activity: Vec<String>,
    /// None, one, or a day and a time of day.
    pub time: Vec<String>,
    /// The one that orders events of the same time.
    pub sorting: Option<String>,
    /// The one by which events were kept or left out.
    pub lifecycle: Option<String>,
}

impl CsvColumns {
    /// Each role, named like its field, with its columns.
    pub fn by_role(&self) -> [(&'static str, &[String]); 5] {
        [
            ("case", std::slice::from_ref(&self.case)),
            ("activity", &self.activity),
            ("time", &self.time),
            ("sorting", self.sorting.as_slice()),
            ("lifecycle", self.lifecycle.as_slice()),
        ]
    }
}

/// Such as `case "Order", activity "Step", time "Day" and "Hour"`.
impl fmt::Display for CsvColumns {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let phrase = |(role, names): (&str, &[String])| {
            let quoted: Vec<String> = names.iter().map(|name| format!("{name:?}")).collect();
            (!names.is_empty()).then(|| format!("{role} {}", quoted.join(" and ")))
        };
        f.write_str(&self.by_role().into_iter().filter_map(phrase).collect::<Vec<_>>().join(", "))
    }
}
