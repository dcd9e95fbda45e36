"""Game records of Go and Hex in the Smart Game Format."""
