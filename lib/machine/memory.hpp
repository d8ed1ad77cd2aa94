// How much memory this process may take.
#pragma once

namespace tdesign {

/// Bytes that the resource limits (ulimit -v and -d) still leave; infinite without such limits.
/// They count address space, whether it is touched or not.
double address_space_left();

/// The least of that and an equal share, among `sharers` processes, of the machine's memory and of
/// the control group's limit.
double memory_limit(int sharers = 1);

/// Hands the allocator's unused pages back to the system, after large arrays have been freed.
void return_freed_memory();

}  // namespace tdesign
