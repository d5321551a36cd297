use std::fmt;

use serde::{Serialize, Serializer};

/// The tokens in each place that has any.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Marking {
    marked: Vec<(usize, String, u64)>,
}

impl Marking {
    /// From place index, place name and token count, in order of index.
    pub(crate) fn new(places: impl Iterator<Item = (usize, String, u64)>) -> Self {
        Self { marked: places.filter(|&(_, _, tokens)| tokens > 0).collect() }
    }

    /// The index, name and token count of each marked place, in order of index.
    pub fn places(&self) -> impl ExactSizeIterator<Item = (usize, &str, u64)> {
        self.marked.iter().map(|(place, name, tokens)| (*place, name.as_str(), *tokens))
    }

    /// The tokens in the place with this index.
    pub fn tokens(&self, place: usize) -> u64 {
        self.places().find(|&(index, _, _)| index == place).map_or(0, |(_, _, tokens)| tokens)
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of::<Self>() + self.places().map(|(_, name, _)| 64 + name.len()).sum::<usize>()
    }
}

/// The tokens by their places' names.
impl Serialize for Marking {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.collect_map(self.places().map(|(_, name, tokens)| (name, tokens)))
    }
}

/// For `serialize_with`: a list of objects that each have their marking among their keys.
pub(crate) fn by_marking<T: Serialize, S: Serializer>(
    all: &[(Marking, T)],
    out: S,
) -> Result<S::Ok, S::Error> {
    #[derive(Serialize)]
    struct OfMarking<'a, T> {
        #[serde(flatten)]
        answer: &'a T,
        marking: &'a Marking,
    }
    out.collect_seq(all.iter().map(|(marking, answer)| OfMarking { answer, marking }))
}

/// Writes `[p1, p4=2]`.
impl fmt::Display for Marking {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let place = |(_, name, tokens): (usize, &str, u64)| match tokens {
            1 => name.to_owned(),
            _ => format!("{name}={tokens}"),
        };
        write!(f, "[{}]", self.places().map(place).collect::<Vec<_>>().join(", "))
    }
}
