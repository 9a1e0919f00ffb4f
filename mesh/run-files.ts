// The files that the kernel writes into a run folder, and the versions of their formats.

export const TRACE_FILE = 'trace.bin';
export const TRACE_VERSION = 1;

export const RECORDING_FILE = 'recording.bin';
export const RECORDING_VERSION = 1;

/** Holds GUEST_TIME_NS.png for frames that a gateway saw. */
export const THUMBNAIL_FOLDER = 'thumbnails';

export const SCREENSHOT_FOLDER = 'screenshots';
/** Without its .png. */
export const SCREENSHOT_NAME = /^\w[\w.-]{0,99}$/;
