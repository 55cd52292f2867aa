//! A stream of one array. arrow-rs exports only streams of tables.

#![allow(unsafe_code)]

use std::ffi::{c_char, c_int};
use std::ptr;

use arrow_array::ffi::{FFI_ArrowArray, FFI_ArrowSchema};
use arrow_array::ffi_stream::FFI_ArrowArrayStream as Stream;
use arrow_schema::{ArrowError, Field};

struct Content {
    field: Field,
    /// A released one ends the stream.
    array: FFI_ArrowArray,
}

pub(super) fn stream(field: Field, array: FFI_ArrowArray) -> Result<Stream, ArrowError> {
    // It then cannot fail later.
    FFI_ArrowSchema::try_from(&field)?;
    let content = Box::into_raw(Box::new(Content { field, array })).cast();
    // SAFETY: the functions below keep the interface's rules, and take `content` for what it is.
    Ok(unsafe {
        Stream::new_unchecked(
            Some(get_schema),
            Some(get_next),
            Some(get_last_error),
            Some(release),
            content,
        )
    })
}

unsafe extern "C" fn get_schema(stream: *mut Stream, out: *mut FFI_ArrowSchema) -> c_int {
    // SAFETY: the reader passes a stream that it has not released, and room for the result.
    unsafe {
        let content = &*(*stream).private_data().cast::<Content>();
        FFI_ArrowSchema::try_from(&content.field).map_or(1, |schema| {
            out.write(schema);
            0
        })
    }
}

unsafe extern "C" fn get_next(stream: *mut Stream, out: *mut FFI_ArrowArray) -> c_int {
    // SAFETY: as for `get_schema`, and the reader makes one call at a time.
    unsafe {
        let content = &mut *(*stream).private_data().cast::<Content>();
        out.write(std::mem::replace(
            &mut content.array,
            FFI_ArrowArray::empty(),
        ));
    }
    0
}

extern "C" fn get_last_error(_: *mut Stream) -> *const c_char {
    ptr::null()
}

unsafe extern "C" fn release(stream: *mut Stream) {
    // SAFETY: a stream is released once, as this leaves it without the function.
    unsafe {
        drop(Box::from_raw((*stream).private_data().cast::<Content>()));
        stream.write(Stream::empty());
    }
}
