//! Storage for a large file's text and tree.
//!
//! On a large spec, taking memory from the system 4 KiB at a time costs as much as parsing. So large buffers are mapped
//! directly and ask for huge pages, while everything small stays with the ordinary allocator.

use std::fs::File;
use std::io;
use std::ops::{Deref, DerefMut};

use bytemuck::Pod;
use memmap2::MmapMut;

const HUGE_PAGE: usize = 2 << 20;

/// `None` if it is too small to gain anything, or the system refuses.
fn map(size: usize) -> Option<MmapMut> {
    let map = MmapMut::map_anon(
        Some(size)
            .filter(|size| *size >= HUGE_PAGE)?
            .next_multiple_of(HUGE_PAGE),
    )
    .ok()?;
    #[cfg(target_os = "linux")]
    let _ = map.advise(memmap2::Advice::HugePage);
    Some(map)
}

/// A list that only grows.
#[derive(Debug)]
pub enum Buffer<T> {
    Heap(Vec<T>),
    /// With its length in bytes.
    Mapped(MmapMut, usize),
}

impl<T: Pod> Buffer<T> {
    pub fn with_capacity(capacity: usize) -> Self {
        map(capacity * size_of::<T>()).map_or_else(
            || Self::Heap(Vec::with_capacity(capacity)),
            |map| Self::Mapped(map, 0),
        )
    }

    #[inline(always)]
    pub fn push(&mut self, item: T) {
        match self {
            Self::Heap(items) => items.push(item),
            Self::Mapped(map, used) => match map.get_mut(*used..*used + size_of::<T>()) {
                Some(room) => {
                    room.copy_from_slice(bytemuck::bytes_of(&item));
                    *used += size_of::<T>();
                }
                None => self.outgrow(item),
            },
        }
    }

    pub fn extend(&mut self, items: impl IntoIterator<Item = T>) {
        items.into_iter().for_each(|item| self.push(item));
    }

    #[cold]
    fn outgrow(&mut self, item: T) {
        *self = Self::Heap([&self[..], &[item]].concat());
    }

    pub fn shrink_to_fit(&mut self) {
        if let Self::Heap(items) = self {
            items.shrink_to_fit();
        }
    }
}

impl<T> Default for Buffer<T> {
    fn default() -> Self {
        Self::Heap(Vec::new())
    }
}

impl<T: Pod> Deref for Buffer<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        match self {
            Self::Heap(items) => items,
            Self::Mapped(map, used) => bytemuck::cast_slice(&map[..*used]),
        }
    }
}

impl<T: Pod> DerefMut for Buffer<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        match self {
            Self::Heap(items) => items,
            Self::Mapped(map, used) => bytemuck::cast_slice_mut(&mut map[..*used]),
        }
    }
}

impl Buffer<u8> {
    /// Reads a file that should have `size` bytes. `None` if it is small, and nothing was read.
    pub fn read_large(file: &File, size: usize) -> io::Result<Option<Self>> {
        let Some(mut map) = map(size) else {
            return Ok(None);
        };
        fill(file, &mut map[..size])?;
        Ok(Some(Self::Mapped(map, size)))
    }
}

/// In two halves at once: most of the time goes into the system's clearing of fresh pages.
#[cfg(unix)]
fn fill(file: &File, room: &mut [u8]) -> io::Result<()> {
    use std::os::unix::fs::FileExt;
    let middle = (room.len() / 2).next_multiple_of(HUGE_PAGE).min(room.len());
    let ((first, second), mut other) = (room.split_at_mut(middle), Ok(()));
    crate::text::threads::alongside(
        || file.read_exact_at(first, 0),
        || other = file.read_exact_at(second, middle as u64),
    )?;
    other
}

#[cfg(not(unix))]
fn fill(mut file: &File, room: &mut [u8]) -> io::Result<()> {
    io::Read::read_exact(&mut file, room)
}

type Borrowed<'b> = &'b str;

self_cell::self_cell!(
    pub struct MappedText {
        owner: Buffer<u8>,
        #[covariant]
        dependent: Borrowed,
    }
    impl {Debug}
);

#[derive(Debug)]
pub enum Text {
    Heap(String),
    Mapped(MappedText),
}

impl Text {
    /// The bytes come back if they are not UTF-8.
    pub fn from_utf8(bytes: Buffer<u8>) -> Result<Self, Buffer<u8>> {
        MappedText::try_new_or_recover(bytes, |bytes| std::str::from_utf8(bytes))
            .map(Self::Mapped)
            .map_err(|(bytes, _)| bytes)
    }
}

impl Deref for Text {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        match self {
            Self::Heap(text) => text,
            Self::Mapped(text) => text.borrow_dependent(),
        }
    }
}
