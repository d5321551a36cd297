//! The names of months and of the halves of the day in all languages.

// `build.rs` sorts the entries by word, and then by language.
include!(concat!(env!("OUT_DIR"), "/date_words.rs"));

/// A month is also named by a start of so many letters, since tools and their versions shorten it differently.
const LEAST_LETTERS: usize = 3;
const ENGLISH: u8 = 0;

#[derive(Clone, Copy, PartialEq)]
enum DateMeaning {
    Month(u8),
    Half {
        is_afternoon: bool,
    },
    /// As the Vietnamese `thg` in `thg 5`.
    BesideNumber,
}

struct DateName {
    start: u32,
    length: u8,
    language: u8,
    meaning: DateMeaning,
}

impl DateName {
    fn word(&self) -> &'static str {
        &WORDS[self.start as usize..][..self.length.into()]
    }
}

/// The start of some entries, in lower case and without marks. It is this small because every event holds one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Word {
    first: [u8; 2],
    length: std::num::NonZeroU8,
}

impl Word {
    pub fn find(letters: &str) -> Option<Self> {
        let first = ENTRIES.partition_point(|entry| entry.word() < letters);
        ENTRIES.get(first).filter(|entry| entry.word().starts_with(letters))?;
        let length = u8::try_from(letters.len()).ok()?.try_into().ok()?;
        Some(Self { first: u16::try_from(first).ok()?.to_le_bytes(), length })
    }

    fn entries(self) -> impl Iterator<Item = &'static DateName> {
        let later = &ENTRIES[u16::from_le_bytes(self.first).into()..];
        let letters = &later[0].word()[..self.length.get().into()];
        let may_be_short = letters.chars().count() >= LEAST_LETTERS;
        later.iter().take_while(move |own| {
            own.word() == letters || may_be_short && own.word().starts_with(letters)
        })
    }

    fn meanings(self) -> impl Iterator<Item = DateMeaning> {
        self.entries().take_while(move |own| own.length == self.length.get()).map(|own| own.meaning)
    }

    /// `None` also if languages disagree.
    pub fn is_afternoon(self) -> Option<bool> {
        let has = |is_afternoon: bool| {
            self.meanings().any(|own| own == DateMeaning::Half { is_afternoon })
        };
        (has(true) != has(false)).then(|| has(true))
    }

    pub fn is_beside_number(self) -> bool {
        self.meanings().any(|own| own == DateMeaning::BesideNumber)
    }

    /// In the first language that has it.
    pub fn month(self) -> Option<u8> {
        match self.entries().next()? {
            &DateName { language: ENGLISH, meaning: DateMeaning::Month(month), .. } => Some(month),
            _ => {
                let mut languages: Vec<u8> = self.entries().map(|own| own.language).collect();
                languages.sort_unstable();
                languages.into_iter().find_map(|language| self.month_in(language))
            }
        }
    }

    /// A whole name counts before the start of a longer one, and a start has to fit only one month.
    pub fn month_in(self, language: u8) -> Option<u8> {
        let mut months = self.entries().filter(|own| own.language == language).filter_map(|own| {
            match own.meaning {
                DateMeaning::Month(month) => Some((month, own.length == self.length.get())),
                _ => None,
            }
        });
        let (month, is_whole) = months.next()?;
        (is_whole || months.all(|(other, _)| other == month)).then_some(month)
    }
}
