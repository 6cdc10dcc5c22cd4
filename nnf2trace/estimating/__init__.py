"""PartialKC (Lai, Meel and Yap, AAAI 2023), made unbiased. docs/how-it-works/estimator.md has the guarantees."""
