// Handles, events, WaitSynchronization and the address arbiter.
#include "expect.h"

enum { IF_LESS, DECREMENT_IF_LESS, IF_EQUAL, IF_EQUAL_64 };
enum { SIGNAL, INCREMENT_IF_EQUAL, MODIFY_BY_WAITERS };

typedef struct {
  Handle writable, readable;
} Event;

static Event create_event(void) {
  const SvcReturn created = SUCCEEDS_WITH(CreateEvent);
  return (Event){created.x[1], created.x[2]};
}

static void handles(void) {
  FAILS(InvalidHandle, CloseHandle, 0);
  FAILS(InvalidHandle, CloseHandle, CURRENT_THREAD);
  FAILS(InvalidHandle, CloseHandle, CURRENT_PROCESS);
  const Event stale = create_event();
  FAILS(InvalidHandle, CloseHandle, stale.writable | 1 << 30);
  SUCCEEDS(CloseHandle, stale.writable);
  CHECK_EQUAL(in_use(Limit_Events), 1);
  SUCCEEDS(CloseHandle, stale.readable);
  CHECK_EQUAL(in_use(Limit_Events), 0);

  // With room for one end, CreateEvent gives that back.
  fill_handle_table(1);
  FAILS(InvalidHandle, CloseHandle, stale.writable);
  FAILS(OutOfHandles, CreateEvent);
  CHECK_EQUAL(in_use(Limit_Events), 0);
  empty_handle_table();
}

static void events(void) {
  const Event event = create_event();
  FAILS(InvalidHandle, SignalEvent, event.readable);
  FAILS(InvalidHandle, ResetSignal, event.writable);
  FAILS(InvalidHandle, ResetSignal, CURRENT_THREAD);
  FAILS(InvalidHandle, ClearEvent, CURRENT_PROCESS);
  FAILS(InvalidState, ResetSignal, event.readable);
  SUCCEEDS(SignalEvent, event.writable);
  CHECK_OK(wait_for(event.readable, 0));
  CHECK_OK(wait_for(event.readable, 0));
  SUCCEEDS(ResetSignal, event.readable);
  FAILS(InvalidState, ResetSignal, event.readable);
  for (int end = 0; end < 2; end++) {
    SUCCEEDS(SignalEvent, event.writable);
    SUCCEEDS(ClearEvent, end ? event.readable : event.writable);
    CHECK_EQUAL(wait_for(event.readable, 0), TimedOut);
  }
  SUCCEEDS(ClearEvent, event.readable);
}

static Handle awaited[64];

static void wait_for_three(void*) {
  const SvcReturn woken = SVC(WaitSynchronization, 0, awaited, 3, FOREVER);
  note(woken.result == Cancelled && (s32)woken.x[1] == -1 ? 'c' : woken.result ? '?' : '0' + woken.x[1]);
}

static void waiting(void) {
  const Event first = create_event(), second = create_event();
  for (int index = 0; index < 64; index++) awaited[index] = index ? second.readable : first.readable;
  FAILS(OutOfRange, WaitSynchronization, 0, UNMAPPED, 65, 0);
  FAILS(OutOfRange, WaitSynchronization, 0, UNMAPPED, -1, 0);
  FAILS(InvalidPointer, WaitSynchronization, 0, UNMAPPED, 1, 0);
  FAILS(TimedOut, WaitSynchronization, 0, UNMAPPED, 0, 0);
  CHECK_EQUAL(wait_for(first.writable, 0), InvalidHandle);
  CHECK_EQUAL(wait_for(CURRENT_THREAD, 0), InvalidHandle);
  const u64 start = now_ns();
  FAILS(TimedOut, WaitSynchronization, 0, awaited, 64, MILLISECOND);
  CHECK(now_ns() - start >= MILLISECOND);

  // Every waiter wakes, though the event is cleared before any of them runs.
  for (int count = 0; count < 2; count++) start_thread(wait_for_three, 0, 50, 0);
  settle();
  SUCCEEDS(SignalEvent, second.writable);
  SUCCEEDS(ClearEvent, second.writable);
  settle();
  CHECK_NOTES("11");

  // A wait keeps its object.
  start_thread(wait_for_three, 0, 30, 0);
  SUCCEEDS(CloseHandle, first.readable);
  SUCCEEDS(SignalEvent, first.writable);
  CHECK_NOTES("0");
  awaited[0] = second.readable;
}

static void cancelling(void) {
  FAILS(InvalidHandle, CancelSynchronization, BAD_HANDLE);
  SUCCEEDS(CancelSynchronization, start_thread(wait_for_three, 0, 30, 0));
  CHECK_NOTES("c");

  // It is kept for the next wait that would block.
  const Event event = create_event();
  SUCCEEDS(SignalEvent, event.writable);
  SUCCEEDS(CancelSynchronization, CURRENT_THREAD);
  CHECK_OK(wait_for(event.readable, FOREVER));
  CHECK_EQUAL(wait_for(awaited[0], 0), TimedOut);
  settle();
  CHECK_EQUAL(wait_for(awaited[0], MILLISECOND), Cancelled);
  CHECK_EQUAL(wait_for(awaited[0], MILLISECOND), TimedOut);
}

static s32 word __attribute__((aligned(8)));

static void refusing_addresses(void) {
  FAILS(InvalidCurrentMemory, WaitForAddress, KERNEL_ADDRESS + 1, 9, 0, 0);
  FAILS(InvalidCurrentMemory, SignalToAddress, KERNEL_ADDRESS + 1, 9, 0, 0);
  FAILS(InvalidAddress, WaitForAddress, -1, 9, 0, 0);
  FAILS(InvalidAddress, SignalToAddress, UNMAPPED + 2, 9, 0, 0);
  FAILS(InvalidEnumValue, WaitForAddress, UNMAPPED, 4, 0, 0);
  FAILS(InvalidEnumValue, SignalToAddress, UNMAPPED, 3, 0, 0);
  FAILS(InvalidCurrentMemory, WaitForAddress, UNMAPPED, IF_EQUAL, 0, 0);
  FAILS(InvalidCurrentMemory, WaitForAddress, _start, DECREMENT_IF_LESS, 0, 0);
  FAILS(InvalidCurrentMemory, SignalToAddress, _start, INCREMENT_IF_EQUAL, 0, 0);
  SUCCEEDS(SignalToAddress, UNMAPPED, SIGNAL, 0, 1);
}

static void comparing(void) {
  word = -1;
  FAILS(InvalidState, WaitForAddress, &word, IF_LESS, -1, FOREVER);
  FAILS(TimedOut, WaitForAddress, &word, IF_LESS, 0, 0);
  FAILS(InvalidState, WaitForAddress, &word, IF_EQUAL, 0, FOREVER);
  FAILS(TimedOut, WaitForAddress, &word, IF_EQUAL, -1, MILLISECOND);
  FAILS(InvalidState, WaitForAddress, &word, DECREMENT_IF_LESS, -1, 0);
  FAILS(TimedOut, WaitForAddress, &word, DECREMENT_IF_LESS, 0, 0);
  CHECK_EQUAL(word, -2);

  u64 wide = 1ul << 40;
  FAILS(InvalidAddress, WaitForAddress, (u8*)&wide + 4, IF_EQUAL_64, 0, 0);
  FAILS(InvalidState, WaitForAddress, &wide, IF_EQUAL_64, 0, 0);
  FAILS(TimedOut, WaitForAddress, &wide, IF_EQUAL_64, wide, 0);
}

static void wait_for_word(void* letter) {
  SUCCEEDS(WaitForAddress, &word, IF_LESS, 100, FOREVER);
  note((u64)letter);
}

static void signalling(void) {
  word = 10;
  const int priorities[] = {33, 31, 33, 30, 31};
  for (int index = 0; index < 5; index++) start_thread(wait_for_word, LETTER("dbeac"[index]), priorities[index], 0);
  FAILS(InvalidState, SignalToAddress, &word, INCREMENT_IF_EQUAL, 9, 1);
  SUCCEEDS(SignalToAddress, &word + 1, SIGNAL, 0, 0);
  CHECK_NOTES("");
  SUCCEEDS(SignalToAddress, &word, SIGNAL, 0, 1);
  SUCCEEDS(SignalToAddress, &word, INCREMENT_IF_EQUAL, 10, 1);
  CHECK_EQUAL(word, 11);
  // The word stays while waiters remain, falls with the last of them, and rises when there were none.
  SUCCEEDS(SignalToAddress, &word, MODIFY_BY_WAITERS, 11, 1);
  CHECK_EQUAL(word, 11);
  SUCCEEDS(SignalToAddress, &word, MODIFY_BY_WAITERS, 11, 2);
  CHECK_EQUAL(word, 10);
  SUCCEEDS(SignalToAddress, &word, MODIFY_BY_WAITERS, 10, -1);
  CHECK_EQUAL(word, 11);
  CHECK_NOTES("abcde");
}

int main(void) {
  handles();
  events();
  waiting();
  cancelling();
  refusing_addresses();
  comparing();
  signalling();
  return finish_checks();
}
