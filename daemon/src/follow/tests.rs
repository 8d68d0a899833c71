//! The tracker on real files, through every way of rotating them, running or not.

use std::fs::{self, File};
use std::io::Write;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use tempfile::TempDir;

use super::cut::Cutter;
use super::ledger::Marks;
use super::tracker::Tracker;

/// A program's log, its rotation, and a follower.
struct Scene {
    dir: TempDir,
    pattern: &'static str,
    tracker: Tracker,
    writer: File,
    lines: usize,
    written: String,
    shipped: String,
}

#[derive(Clone, Copy, Debug)]
enum Rotation {
    Rename,
    RenameAndPack,
    DelayPacking,
    CopyTruncate,
    CopyTruncateAndPack,
}

impl Scene {
    fn new(pattern: &'static str) -> Self {
        let dir = tempfile::tempdir().unwrap();
        let (writer, tracker) = (Self::open(&dir), Self::tracker(&dir, pattern, Marks::default()));
        Self { dir, pattern, tracker, writer, lines: 0, written: String::new(), shipped: String::new() }
    }

    fn open(dir: &TempDir) -> File {
        File::options().append(true).create(true).open(dir.path().join("app.log")).unwrap()
    }

    fn tracker(dir: &TempDir, pattern: &str, marks: Marks) -> Tracker {
        Tracker::new(&[format!("{}/{pattern}", dir.path().display())], &dir.path().join("state"), marks).unwrap()
    }

    fn path(&self, name: &str) -> PathBuf {
        self.dir.path().join(name)
    }

    fn write_text(&mut self, text: &str) {
        self.writer.write_all(text.as_bytes()).unwrap();
        self.written += text;
    }

    fn write(&mut self, count: usize) {
        let text: String =
            (self.lines..self.lines + count).map(|number| format!("line {number} of the log\n")).collect();
        self.lines += count;
        self.write_text(&text);
    }

    fn pack(&self, name: &str) {
        if let Ok(bytes) = fs::read(self.path(name)) {
            let file = File::create(self.path(&format!("{name}.gz"))).unwrap();
            flate2::write::GzEncoder::new(file, Default::default()).write_all(&bytes).unwrap();
            fs::remove_file(self.path(name)).unwrap();
        }
    }

    /// `between` runs after each step.
    fn rotate(&mut self, how: Rotation, mut between: impl FnMut(&mut Self)) {
        if matches!(how, Rotation::DelayPacking) {
            self.pack("app.log.1");
            between(self);
        }
        for (number, extension) in (1..20).rev().flat_map(|number| [(number, ""), (number, ".gz")]) {
            let [from, to] = [number, number + 1].map(|number| self.path(&format!("app.log.{number}{extension}")));
            if fs::rename(from, to).is_ok() {
                between(self);
            }
        }
        if matches!(how, Rotation::CopyTruncate | Rotation::CopyTruncateAndPack) {
            let bytes = fs::read(self.path("app.log")).unwrap();
            for part in [&bytes[..bytes.len() / 3], &bytes[..]] {
                fs::write(self.path("app.log.1"), part).unwrap();
                between(self);
            }
            self.writer.set_len(0).unwrap();
        } else {
            fs::rename(self.path("app.log"), self.path("app.log.1")).unwrap();
            between(self);
            let next = Self::open(&self.dir);
            between(self);
            self.write(2);
            self.writer = next;
        }
        between(self);
        if matches!(how, Rotation::RenameAndPack | Rotation::CopyTruncateAndPack) {
            self.pack("app.log.1");
        }
    }

    fn poll(&mut self) {
        self.tracker.scan();
        self.shipped += str::from_utf8(self.tracker.read(&Cutter::new(None).unwrap()).bytes()).unwrap();
    }

    fn restart(&mut self) {
        self.tracker = Self::tracker(&self.dir, self.pattern, self.tracker.marks());
    }

    #[track_caller]
    fn assert_catches_up(&mut self, case: &str) {
        let start = Instant::now();
        while self.shipped.len() < self.written.len() && start.elapsed() < Duration::from_secs(20) {
            self.poll();
            let wrong = self.shipped.lines().zip(self.written.lines()).find(|(shipped, written)| shipped != written);
            assert_eq!(wrong, None, "{case}");
        }
        self.poll();
        assert_eq!(self.shipped, self.written, "{case}");
    }
}

#[test]
fn every_line_is_shipped_once_and_in_order_through_any_rotation() {
    use Rotation::*;
    for (kind, how) in [Rename, RenameAndPack, DelayPacking, CopyTruncate, CopyTruncateAndPack].into_iter().enumerate()
    {
        for seed in 1..=27u64 {
            let mut state = (seed + 100 * kind as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            let mut below = move |bound: u64| {
                state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
                (state >> 33) % bound
            };
            let mut scene = Scene::new(["app.log", "*.log", "app.log*"][seed as usize % 3]);
            scene.poll();
            // In some runs the follower is down for several rotations in a row.
            let odds = [3, 8, 40][seed as usize / 3 % 3];
            for _ in 0..8 {
                scene.write([0, 1, 30][below(3) as usize]);
                let mut act = |scene: &mut Scene| match below(odds) {
                    0 => scene.poll(),
                    1 => scene.restart(),
                    2 => scene.tracker.scan(),
                    _ => {}
                };
                act(&mut scene);
                scene.write(1);
                scene.rotate(how, &mut act);
            }
            scene.write(3);
            scene.assert_catches_up(&format!("{how:?}, seed {seed}"));
        }
    }
}

#[test]
fn files_that_were_rotated_before_the_first_run_are_left_even_once_they_are_packed() {
    let mut scene = Scene::new("app.log");
    for _ in 0..2 {
        scene.write(30);
        scene.rotate(Rotation::DelayPacking, |_| {});
    }
    scene.written.clear();
    scene.write(5);
    scene.assert_catches_up("first run");
    scene.restart();
    scene.rotate(Rotation::DelayPacking, |_| {});
    scene.assert_catches_up("second run");
}

#[test]
fn half_a_line_waits_for_its_end_and_is_ended_when_its_writer_has_moved_on() {
    let mut scene = Scene::new("app.log");
    scene.write_text("whole\nha");
    scene.poll();
    scene.restart();
    scene.poll();
    assert_eq!(scene.shipped, "whole\n");
    scene.write_text("lf\nleft");
    fs::rename(scene.path("app.log"), scene.path("anything")).unwrap();
    (scene.writer, scene.written) = (Scene::open(&scene.dir), scene.written + "\n");
    scene.write(1);
    scene.restart();
    scene.assert_catches_up("renamed to any name");
}

#[test]
fn a_file_that_is_emptied_or_deleted_and_starts_alike_is_read_from_its_start() {
    let (mut scene, banner) = (Scene::new("app.log"), "the same banner\n".repeat(40));
    for round in 0..4 {
        scene.write_text(&banner);
        scene.write(20 * round + 1);
        scene.assert_catches_up("alike");
        if round % 2 == 0 {
            scene.writer.set_len(0).unwrap();
        } else {
            scene.write(1);
            fs::remove_file(scene.path("app.log")).unwrap();
            scene.writer = Scene::open(&scene.dir);
        }
    }
}

#[test]
fn a_link_is_followed_to_where_its_file_is_rotated_and_a_folder_may_be_away() {
    let mut scene = Scene::new("links/*.log");
    fs::create_dir(scene.path("links")).unwrap();
    std::os::unix::fs::symlink(scene.path("app.log"), scene.path("links/pod.log")).unwrap();
    scene.write(30);
    scene.assert_catches_up("linked");
    let away = scene.dir.path().with_extension("away");
    fs::rename(scene.dir.path(), &away).unwrap();
    scene.restart();
    scene.poll();
    scene.restart();
    fs::rename(&away, scene.dir.path()).unwrap();
    for _ in 0..2 {
        scene.rotate(Rotation::Rename, |_| {});
    }
    scene.assert_catches_up("rotated");
}
