// The touch screen and the mouse.

export const SCREEN_WIDTH = 1280;
export const SCREEN_HEIGHT = 720;

export const MAX_TOUCHES = 16;

export const TouchAttribute = { Start: 1 << 0, End: 1 << 1 } as const;

export const MouseButton = { Left: 1 << 0, Right: 1 << 1, Middle: 1 << 2, Forward: 1 << 3, Back: 1 << 4 } as const;

export const MouseAttribute = { IsConnected: 1 << 1 } as const;

/** What one notch of the wheel reports. */
export const WHEEL_NOTCH = 120;
