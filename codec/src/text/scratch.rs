//! Large zeroed tables that are read at random.

use memmap2::MmapMut;

const HUGE_PAGE: usize = 2 << 20;

/// Zeroed memory, in huge pages where the system has them: they save most of the page faults and TLB misses.
pub(super) enum Scratch {
    Heap(Vec<u128>),
    Mapped(MmapMut),
}

impl Scratch {
    /// Room for `count` items of type `T`.
    pub fn new<T>(count: usize) -> Self {
        let bytes = count * size_of::<T>();
        if bytes >= HUGE_PAGE / 4
            && let Ok(map) = MmapMut::map_anon(bytes.next_multiple_of(HUGE_PAGE) + HUGE_PAGE)
        {
            // Refused advice costs only speed.
            #[cfg(target_os = "linux")]
            let _ = map.advise(memmap2::Advice::HugePage);
            return Self::Mapped(map);
        }
        Self::Heap(vec![0; bytes.div_ceil(size_of::<u128>())])
    }

    /// The `count` items that [`Self::new`] made room for.
    pub fn items<T: bytemuck::Pod>(&mut self, count: usize) -> &mut [T] {
        let bytes = match self {
            Self::Heap(words) => bytemuck::cast_slice_mut(words),
            Self::Mapped(map) => {
                let skipped = map.as_ptr().addr().wrapping_neg() % HUGE_PAGE;
                &mut map[skipped..]
            }
        };
        bytemuck::cast_slice_mut(&mut bytes[..count * size_of::<T>()])
    }
}
