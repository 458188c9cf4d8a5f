//! The result of one `--part` run, read as a stream: a file may hold more answer sets than fit in memory.

use std::fmt;
use std::io::{BufReader, Read};

use encoding_rs_io::DecodeReaderBytesBuilder;
use serde::Deserialize;
use serde::de::{DeserializeOwned, DeserializeSeed, Deserializer, Error, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

/// The newest version of the JSON format that is understood.
const VERSION: u32 = 1;

/// Which part of which search a result belongs to.
#[derive(Clone, PartialEq, Eq, Debug, Deserialize)]
pub struct Part {
    /// Counted from one.
    pub index: u32,
    pub of: u32,
    pub fingerprint: String,
    /// How many answer sets were asked for; zero for all.
    pub models: u64,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Unknown,
    Unsatisfiable,
    Satisfiable,
    Optimal,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Consequences {
    Brave,
    Cautious,
}

/// An answer set, with its content left as text.
#[derive(Debug, Deserialize)]
pub struct Answer {
    pub atoms: Box<RawValue>,
    pub relations: Box<RawValue>,
    #[serde(default)]
    pub cost: Vec<i64>,
}

/// All of a result but its answer sets.
#[derive(Clone, Default, Debug)]
pub struct Saved {
    pub part: Option<Part>,
    /// `None` if the file ends early.
    pub status: Option<Status>,
    pub count: u64,
    pub complete: bool,
    /// Of the best answer set, if the run optimised.
    pub cost: Vec<i64>,
    pub consequences: Option<Consequences>,
    /// The signal or limit that ended the run.
    pub stopped: Option<String>,
    /// How many answer sets the file holds: fewer than `count` after `--quiet`.
    pub listed: u64,
}

impl Saved {
    /// Reads a result and keeps no answer set. One that is cut short, as by a crash, is no error.
    pub fn scan(input: impl Read) -> serde_json::Result<Self> {
        Self::read(input, |_: IgnoredAny| true)
    }

    /// Reads a result, and hands on its answer sets until `take` returns false.
    pub fn read<A: DeserializeOwned>(input: impl Read, take: impl FnMut(A) -> bool) -> serde_json::Result<Self> {
        let mut reader = Reader { saved: Self::default(), take, declined: false, answer: std::marker::PhantomData };
        // PowerShell's `>` writes a byte-order mark, and often UTF-16.
        let input = DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(input);
        let mut json = serde_json::Deserializer::from_reader(BufReader::with_capacity(1 << 16, input));
        match json.deserialize_map(&mut reader).and_then(|()| json.end()) {
            Ok(()) => Ok(reader.saved),
            Err(error) if error.is_eof() || reader.declined => {
                Ok(Self { status: None, complete: false, ..reader.saved })
            }
            Err(error) => Err(error),
        }
    }
}

struct Reader<A, F> {
    saved: Saved,
    take: F,
    declined: bool,
    answer: std::marker::PhantomData<A>,
}

impl<'de, A: DeserializeOwned, F: FnMut(A) -> bool> Visitor<'de> for &mut Reader<A, F> {
    type Value = ();

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("a result")
    }

    fn visit_map<M: MapAccess<'de>>(self, mut map: M) -> Result<(), M::Error> {
        let mut has_answers = false;
        while let Some(key) = map.next_key::<String>()? {
            match key.as_str() {
                "version" if map.next_value::<u32>()? <= VERSION => {}
                "version" => return Err(Error::custom("it was written by a later release")),
                "answer_sets" => has_answers = map.next_value_seed(&mut *self).map(|()| true)?,
                "part" => self.saved.part = map.next_value()?,
                "result" => self.saved.status = map.next_value()?,
                "count" => self.saved.count = map.next_value()?,
                "complete" => self.saved.complete = map.next_value()?,
                "cost" => self.saved.cost = map.next_value()?,
                "consequences" => self.saved.consequences = map.next_value()?,
                "stopped" => self.saved.stopped = map.next_value()?,
                _ => drop(map.next_value::<IgnoredAny>()?),
            }
        }
        if has_answers { Ok(()) } else { Err(Error::missing_field("answer_sets")) }
    }

    fn visit_seq<S: SeqAccess<'de>>(self, mut answers: S) -> Result<(), S::Error> {
        while let Some(answer) = answers.next_element()? {
            self.saved.listed += 1;
            if !(self.take)(answer) {
                self.declined = true;
                return Err(Error::custom("no more are wanted"));
            }
        }
        Ok(())
    }
}

impl<'de, A: DeserializeOwned, F: FnMut(A) -> bool> DeserializeSeed<'de> for &mut Reader<A, F> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_seq(self)
    }
}
