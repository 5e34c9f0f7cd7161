// Package examples holds programs that use the library, one in each folder, and
// the test of the worked examples in testdata/saturation.
package examples
