//! Chooses a pool's models, from samples and from what the level may spend.

use super::automaton::{self, Shape};
use super::mixed::{self, Strength};
use super::model::Model;
use super::pool::Framing;
use super::{front, phrases, sorted};
use crate::level::Level;
use crate::wire::Put;

/// The model for text with no special form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Effort {
    Zstd(i32),
    /// Block sorting, of phrases where that is much quicker.
    SortPhrases,
    Sort,
    Mix(Strength),
}

impl Effort {
    /// What `level` spends on each byte of a block that has `bytes` of such text. Where there is little, a byte
    /// saved is a larger share of the whole and time is a smaller one, so it gets a stronger model.
    pub fn new(level: Level, bytes: usize) -> Self {
        use Effort::{Mix, Sort, SortPhrases, Zstd};
        use Strength::{Basic, Full, Medium, Strong};
        // Each step holds up to so many KiB.
        let ladder: &[(usize, Effort)] = match level.get() {
            1 => &[(256, Zstd(4)), (usize::MAX, Zstd(2))],
            2 => &[(1024, Sort), (usize::MAX, Zstd(4))],
            3 => &[(20, Mix(Basic)), (3072, Sort), (usize::MAX, SortPhrases)],
            4 => &[(256, Mix(Basic)), (usize::MAX, Sort)],
            5 => &[(256, Mix(Medium)), (1024, Mix(Basic)), (usize::MAX, Sort)],
            6 => &[(256, Mix(Strong)), (3072, Mix(Medium)), (usize::MAX, Sort)],
            7 => &[(256, Mix(Full)), (1024, Mix(Strong)), (3072, Mix(Medium)), (usize::MAX, Mix(Basic))],
            8 => &[(1024, Mix(Full)), (3072, Mix(Strong)), (usize::MAX, Mix(Medium))],
            _ => &[(3072, Mix(Full)), (usize::MAX, Mix(Strong))],
        };
        ladder.iter().find(|&&(limit, _)| bytes >> 10 < limit).map_or(Sort, |&(_, effort)| effort)
    }

    /// The same for `bytes` of text made of few words, on which cheap models come close to the best.
    pub fn for_wordy(level: Level, bytes: usize) -> Self {
        match Self::new(level, bytes) {
            _ if level.get() <= 3 => Self::Zstd(3),
            Self::Mix(_) if level.get() <= 6 => Self::Sort,
            Self::Mix(_) if bytes > 1 << 20 => Self::Mix(Strength::Basic),
            effort => effort,
        }
    }
}

/// Texts shorter than this are not worth the search for phrases.
const MIN_PHRASED: usize = 1 << 18;
/// Block sorting learns too slowly for texts shorter than this.
const MIN_SORTED: usize = 24 << 10;
const SAMPLE_PARTS: usize = 8;

/// About `length` bytes from all over `text`.
fn sample(text: &[u8], length: usize) -> Vec<u8> {
    let parts = text.chunks(text.len().div_ceil(SAMPLE_PARTS).max(1));
    parts.flat_map(|part| &part[..part.len().min(length / SAMPLE_PARTS)]).copied().collect()
}

pub(super) fn zstd(text: &[u8], level: i32) -> Vec<u8> {
    zstd::bulk::compress(text, level).expect("zstd compresses any buffer")
}

/// Writes texts, and notes the models that they get.
pub(super) struct Writer<'a> {
    pub out: &'a mut Vec<u8>,
    pub framing: Framing,
    pub effort: Effort,
    /// The models of the pool's main text, from the outermost in.
    pub models: Vec<Model>,
}

impl Writer<'_> {
    fn begin(&mut self, model: Model) {
        self.out.push(model as u8);
        self.models.push(model);
    }

    /// Writes `text` with `model`, or stores it if that is no longer.
    fn put_with(&mut self, model: Model, text: &[u8], encode: impl FnOnce(&mut Vec<u8>)) {
        let start = self.out.len();
        self.begin(model);
        encode(self.out);
        if self.out.len() - start > text.len() {
            self.out.truncate(start);
            self.models.pop();
            self.begin(Model::Stored);
            self.out.extend_from_slice(text);
        }
    }

    pub fn put_by_automaton(&mut self, text: &[u8], shape: &Shape) {
        self.put_with(Model::Automaton, text, |out| automaton::encode(text, shape, out));
    }

    pub fn put_front_coded(&mut self, text: &[u8]) {
        let stripped = front::strip(text, self.framing.terminator);
        if stripped.len() >= text.len() {
            return self.put(text);
        }
        self.begin(Model::Front);
        self.out.put_count(stripped.len());
        self.put_plainly(&stripped);
    }

    /// Writes `text`, as phrases if the effort calls for that and they shorten a sample enough.
    pub fn put(&mut self, text: &[u8]) {
        let shortens = || {
            let sample = sample(text, 1 << 16);
            let trial = phrases::split(&sample, self.framing.terminator);
            (trial.codes.len() + trial.table.len()) * 100 < sample.len() * 85
        };
        if self.effort == Effort::SortPhrases && text.len() >= MIN_PHRASED && shortens() {
            self.put_phrases(text, false);
        } else {
            self.put_plainly(text);
        }
    }

    /// Writes text made of few words. Only context mixing does much better on the words than on their codes.
    pub fn put_wordy(&mut self, text: &[u8]) {
        match self.effort {
            Effort::Mix(_) => self.put_plainly(text),
            effort => self.put_phrases(text, matches!(effort, Effort::Zstd(_))),
        }
    }

    fn put_phrases(&mut self, text: &[u8], by_automaton: bool) {
        let phrased = phrases::split(text, self.framing.terminator);
        if phrased.codes.len() >= text.len() {
            return self.put_plainly(text);
        }
        self.begin(Model::Phrases);
        self.out.put_count(phrased.short_codes);
        self.out.put_count(phrased.table.len());
        self.put_plainly(&phrased.table);
        self.models.pop();
        self.out.put_count(phrased.codes.len());
        if by_automaton {
            self.put_by_automaton(&phrased.codes, &Shape::by_phrase(phrased.short_codes, &phrased.kin()));
        } else {
            self.put_plainly(&phrased.codes);
        }
    }

    fn put_plainly(&mut self, text: &[u8]) {
        let framing = self.framing;
        let effort = match self.effort {
            Effort::Sort | Effort::SortPhrases if text.len() < MIN_SORTED => Effort::Zstd(9),
            effort => effort,
        };
        match effort {
            Effort::Zstd(level) => self.put_with(Model::Zstd, text, |out| out.put_bytes(&zstd(text, level))),
            Effort::Sort | Effort::SortPhrases => self.put_with(Model::Sorted, text, |out| sorted::encode(text, out)),
            Effort::Mix(strength) => {
                self.put_with(Model::Mixed, text, |out| mixed::encode(text, framing, strength, out))
            }
        }
    }
}
