//! Storage for a large file's text and tree.
//!
//! On a large spec, taking memory from the system 4 KiB at a time costs as much as parsing. So a
//! large buffer is mapped directly and asks for huge pages. A small one is an ordinary `Vec`.

use std::fs::File;
use std::io;
#[cfg(not(unix))]
use std::io::Read;
use std::ops::{Deref, DerefMut};
#[cfg(unix)]
use std::os::unix::fs::FileExt;

use bytemuck::Pod;
use memmap2::MmapMut;

#[cfg(unix)]
use crate::text::threads;

const HUGE_PAGE: usize = 2 << 20;

/// A list that only grows. It reads as a slice.
#[derive(Debug)]
pub enum Buffer<T> {
    Heap(Vec<T>),
    Mapped { memory: MmapMut, used_bytes: usize },
}

impl<T: Pod> Buffer<T> {
    pub fn with_capacity(capacity: usize) -> Self {
        match map_huge_pages(capacity * size_of::<T>()) {
            Some(memory) => Self::Mapped {
                memory,
                used_bytes: 0,
            },
            None => Self::Heap(Vec::with_capacity(capacity)),
        }
    }

    #[inline(always)]
    pub fn push(&mut self, item: T) {
        match self {
            Self::Heap(items) => items.push(item),
            Self::Mapped { memory, used_bytes } => {
                let end = *used_bytes + size_of::<T>();
                if let Some(room) = memory.get_mut(*used_bytes..end) {
                    room.copy_from_slice(bytemuck::bytes_of(&item));
                    *used_bytes = end;
                } else {
                    self.move_to_heap_and_push(item);
                }
            }
        }
    }

    /// Mapped memory cannot grow.
    #[cold]
    fn move_to_heap_and_push(&mut self, item: T) {
        let items = [&self[..], &[item]].concat();
        *self = Self::Heap(items);
    }

    pub fn extend(&mut self, items: impl IntoIterator<Item = T>) {
        for item in items {
            self.push(item);
        }
    }

    pub fn shrink_to_fit(&mut self) {
        if let Self::Heap(items) = self {
            items.shrink_to_fit();
        }
    }
}

impl Buffer<u8> {
    /// Reads a file that should have `size` bytes. `None` if it gets no mapped memory, as a small
    /// file does not. Nothing has been read then.
    pub fn read_large(file: &File, size: usize) -> io::Result<Option<Self>> {
        let Some(mut memory) = map_huge_pages(size) else {
            return Ok(None);
        };
        read_into(file, &mut memory[..size])?;
        Ok(Some(Self::Mapped {
            memory,
            used_bytes: size,
        }))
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
            Self::Mapped { memory, used_bytes } => bytemuck::cast_slice(&memory[..*used_bytes]),
        }
    }
}

impl<T: Pod> DerefMut for Buffer<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        match self {
            Self::Heap(items) => items,
            Self::Mapped { memory, used_bytes } => {
                bytemuck::cast_slice_mut(&mut memory[..*used_bytes])
            }
        }
    }
}

/// `None` if `size` is too small to gain anything, or the system refuses. The heap serves then.
fn map_huge_pages(size: usize) -> Option<MmapMut> {
    if size < HUGE_PAGE {
        return None;
    }
    let memory = MmapMut::map_anon(size.next_multiple_of(HUGE_PAGE)).ok()?;
    // Only a hint: where huge pages are turned off, the memory works all the same.
    #[cfg(target_os = "linux")]
    drop(memory.advise(memmap2::Advice::HugePage));
    Some(memory)
}

/// Reads both halves at once, because most of the time goes into the system's clearing of pages.
#[cfg(unix)]
fn read_into(file: &File, room: &mut [u8]) -> io::Result<()> {
    let middle = (room.len() / 2).next_multiple_of(HUGE_PAGE).min(room.len());
    let (first_half, second_half) = room.split_at_mut(middle);
    let mut second_result = Ok(());
    threads::alongside(
        || file.read_exact_at(first_half, 0),
        || second_result = file.read_exact_at(second_half, middle as u64),
    )?;
    second_result
}

#[cfg(not(unix))]
fn read_into(mut file: &File, room: &mut [u8]) -> io::Result<()> {
    file.read_exact(room)
}

#[cfg(test)]
mod tests {
    use std::io::{Seek, Write};

    use super::*;

    #[test]
    fn a_full_mapped_buffer_moves_to_the_heap_with_its_items() {
        let capacity = HUGE_PAGE / size_of::<usize>();
        let mut buffer = Buffer::with_capacity(capacity);
        buffer.extend(0..capacity);
        assert!(matches!(buffer, Buffer::Mapped { .. }), "it is on the heap");

        buffer.push(capacity);
        assert_eq!(buffer.len(), capacity + 1);
        assert_eq!((0..=capacity).find(|&index| buffer[index] != index), None);
    }

    #[test]
    fn a_large_file_is_read_whole() {
        let bytes = b"abcdefg".repeat(HUGE_PAGE / 4);
        let mut file = tempfile::tempfile().unwrap();
        file.write_all(&bytes).unwrap();
        file.rewind().unwrap();

        let buffer = Buffer::read_large(&file, bytes.len()).unwrap().unwrap();
        assert_eq!(buffer.len(), bytes.len());
        assert_eq!((0..bytes.len()).find(|&at| buffer[at] != bytes[at]), None);
    }
}
