#include "check.h"
#include "display.h"

enum { DEQUEUE = 3, CANCEL = 8, QUERY = 9, CONNECT = 10, ATTACH = 6, QUEUE = 7 };
enum { WOULD_BLOCK = -11, BAD_VALUE = -22, UNKNOWN_TRANSACTION = -74, VSYNC_NS = 16666667 };

// In vsyncs, to the nearest.
static u64 time_of_frames(Display* display, int count) {
  const u64 start = now_ns();
  for (int frame = 0; frame < count; frame++) {
    end_frame(display);
    begin_frame(display);
  }
  return (now_ns() - start + VSYNC_NS / 2) / VSYNC_NS;
}

int main(void) {
  Display* display = open_display();
  u32 out[16];
  CHECK_OK(transact(display, QUERY, (u32[]){0}, 1, out, 1));
  CHECK_EQUAL(out[0], 1280);
  CHECK_EQUAL(transact(display, CONNECT, (u32[]){0, 2, 0}, 3, out, 4), BAD_VALUE);
  CHECK_EQUAL(transact(display, QUEUE, (u32[]){1}, 1, out, 4), BAD_VALUE);
  CHECK_EQUAL(transact(display, CANCEL, (u32[]){-1}, 1, out, 0), BAD_VALUE);
  CHECK_EQUAL(transact(display, ATTACH, NULL, 0, out, 0), UNKNOWN_TRANSACTION);
  CHECK_EQUAL(CALL(display->service, 2021, IN((u64){99})), RESULT(114, 7));
  CHECK_EQUAL(CALL(display->service, 102), RESULT(114, 5));

  begin_frame(display);
  time_of_frames(display, 2);
  CHECK_EQUAL(time_of_frames(display, 10), 10);
  display->swap_interval = 2;
  CHECK_EQUAL(time_of_frames(display, 10), 20);
  display->swap_interval = 0;
  CHECK_EQUAL(time_of_frames(display, 10), 0);

  // With one buffer on the screen and the other queued, there is none until the next vsync.
  Handle is_free, vsync;
  const u32 binder[] = {display->binder, 0xf};
  require(CALL(display->binder_driver, 2, IN(binder), .out_handles = &is_free));
  require(CALL(display->service, 5202, IN((u64){0}), .out_handles = &vsync));
  display->swap_interval = 1;
  end_frame(display);
  CHECK_EQUAL(transact(display, DEQUEUE, (u32[]){true}, 1, out, 13), WOULD_BLOCK);
  CHECK(wait_for(is_free, 0) != 0);
  CHECK_OK(wait_for(is_free, VSYNC_NS));
  CHECK_OK(wait_for(vsync, 0));

  // The event keeps its beat through a long sleep.
  sleep_ns(1005 * MILLISECOND);
  for (int beat = 0; beat < 3; beat++) {
    SVC(ResetSignal, vsync);
    CHECK_OK(wait_for(vsync, FOREVER));
    CHECK((now_ns() + MILLISECOND) % VSYNC_NS < 2 * MILLISECOND);
  }

  // Drawing on the buffer that is on the screen makes a frame of each vsync from then on.
  *pixel_at(display, 0, 0) = RGB(9, 9, 9);
  for (int beat = 0; beat < 3; beat++) {
    SVC(ResetSignal, vsync);
    CHECK_OK(wait_for(vsync, FOREVER));
  }

  // The last frame: two pixels side by side, cropped out and turned clockwise. What is drawn after it does not show.
  begin_frame(display);
  *pixel_at(display, 700, 500) = RGB(1, 2, 3);
  *pixel_at(display, 701, 500) = RGB(4, 5, 6);
  memcpy(display->crop, (u32[]){700, 500, 702, 501}, sizeof display->crop);
  display->transform = 4;
  end_frame(display);
  memset(display->memory, 0xff, BUFFER_COUNT * BUFFER_SIZE);
  return finish_checks();
}
