// The items of a Python array, which cannot move or go while this is held.
#pragma once

#include <nanobind/nanobind.h>

namespace core {

template <class T>
class Buffer {
public:
    explicit Buffer(nanobind::handle array) {
        if (PyObject_GetBuffer(array.ptr(), &view_, PyBUF_WRITABLE)) throw nanobind::python_error();
    }
    Buffer(const Buffer &) = delete;
    ~Buffer() { PyBuffer_Release(&view_); }

    T *begin() const { return static_cast<T *>(view_.buf); }
    size_t size() const { return size_t(view_.len) / sizeof(T); }
    const T &operator[](size_t i) const { return begin()[i]; }

private:
    Py_buffer view_;
};

}  // namespace core
