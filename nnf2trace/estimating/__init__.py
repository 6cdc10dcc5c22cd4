"""PartialKC (Lai, Meel and Yap, AAAI 2023), made unbiased. docs/estimator.md has the guarantees."""
