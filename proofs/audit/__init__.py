"""The statements of arXiv:1812.00485, each as a definition that can be checked at one n."""
