//! FLVC sparse voxel octrees, and the common voxel model formats.
