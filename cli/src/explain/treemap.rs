//! Lays weights out as tiles of those areas, each as near a square as it can be (Bruls, Huizing and van Wijk).

#[derive(Clone, Copy, Debug)]
pub struct Tile {
    pub x: f64,
    pub y: f64,
    pub width: f64,
    pub height: f64,
}

impl Tile {
    /// Cuts off a `share` from the left, or else from the top.
    fn take(&mut self, share: f64, from_left: bool) -> Self {
        let mut taken = *self;
        if from_left {
            taken.width *= share;
            (self.x, self.width) = (self.x + taken.width, self.width - taken.width);
        } else {
            taken.height *= share;
            (self.y, self.height) = (self.y + taken.height, self.height - taken.height);
        }
        taken
    }

    /// A tile for each of the `weights`, which are positive and fall.
    pub fn divide(mut self, mut weights: &[u64]) -> Vec<Self> {
        let sum = |weights: &[u64]| weights.iter().sum::<u64>() as f64;
        let mut tiles = Vec::new();
        while !weights.is_empty() {
            let (total, is_wide) = (sum(weights), self.width >= self.height);
            let (long, short) = (self.width.max(self.height), self.width.min(self.height));
            let worst_aspect = |count: usize| {
                let strip = sum(&weights[..count]);
                let aspect = |weight: u64| long * strip / total / (short * weight as f64 / strip);
                aspect(weights[count - 1]).max(1.0 / aspect(weights[0]))
            };
            let count = (1..weights.len()).find(|&count| worst_aspect(count + 1) > worst_aspect(count));
            let (row, rest) = weights.split_at(count.unwrap_or(weights.len()));
            let mut strip = self.take(sum(row) / total, is_wide);
            tiles.extend((0..row.len()).map(|index| strip.take(row[index] as f64 / sum(&row[index..]), !is_wide)));
            weights = rest;
        }
        tiles
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tiles_have_their_areas_and_do_not_overlap() {
        let weights = [6, 6, 4, 3, 2, 2, 1];
        let tiles = Tile { x: 0.0, y: 0.0, width: 6.0, height: 4.0 }.divide(&weights);
        for (index, (tile, weight)) in tiles.iter().zip(weights).enumerate() {
            assert!((tile.width * tile.height - weight as f64).abs() < 1e-9);
            assert!(tile.width.max(tile.height) < 3.0 * tile.width.min(tile.height));
            let follows =
                |other: &Tile| tile.x > other.x + other.width - 1e-9 || tile.y > other.y + other.height - 1e-9;
            assert!(tiles[..index].iter().all(follows));
        }
    }
}
