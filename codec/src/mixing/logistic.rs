//! Tables that turn logits into probabilities and back.

/// Logits lie within this distance of zero.
pub(crate) const MAX_LOGIT: i32 = 2815;

const LOGITS: usize = 2 * MAX_LOGIT as usize + 1;

static SQUASH: [u16; LOGITS] = squash_table();
static STRETCH: [i16; 4096] = stretch_table();

/// The probability, from 1 to 65535, that `logit` stands for.
#[inline(always)]
pub(crate) fn squash(logit: i32) -> u32 {
    SQUASH[(logit.clamp(-MAX_LOGIT, MAX_LOGIT) + MAX_LOGIT) as usize].into()
}

/// The logit of `probability`, judged by its upper 12 bits.
#[inline(always)]
pub(crate) fn stretch(probability: u32) -> i16 {
    STRETCH[(probability >> 4) as usize & 4095]
}

const fn squash_table() -> [u16; LOGITS] {
    /// e^(-1/256) in units of 2^-32.
    const STEP: u64 = 4_278_222_805;
    let mut table = [0; LOGITS];
    let (mut logit, mut odds_against) = (0, 1 << 32);
    while logit <= MAX_LOGIT as usize {
        let probability = (1u64 << 48) / ((1 << 32) + odds_against);
        table[MAX_LOGIT as usize + logit] = probability as u16;
        table[MAX_LOGIT as usize - logit] = (65536 - probability) as u16;
        odds_against = (odds_against * STEP) >> 32;
        logit += 1;
    }
    table
}

const fn stretch_table() -> [i16; 4096] {
    let squash = squash_table();
    let mut table = [0; 4096];
    let (mut step, mut index) = (0, 0);
    while step < 4096 {
        while (squash[index] as usize) < step * 16 + 8 {
            index += 1;
        }
        table[step] = (index as i32 - MAX_LOGIT) as i16;
        step += 1;
    }
    table
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tables_follow_the_logistic_function() {
        for logit in -MAX_LOGIT..=MAX_LOGIT {
            let exact = 65536.0 / (1.0 + (-f64::from(logit) / 256.0).exp());
            assert!((f64::from(squash(logit)) - exact).abs() < 1.01, "{logit}");
        }
        assert!((-1000..=1000).all(|logit| (i32::from(stretch(squash(logit))) - logit).abs() <= 3));
    }
}
