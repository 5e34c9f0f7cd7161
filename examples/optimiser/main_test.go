package main

func Example() {
	main()
	// Output:
	// ((3 * x) + (x * 5)) => (x << 3)
	// ((y + (x * y)) - (y * x)) => y
	// (((x * 6) + 4) & 1) => 0
}
