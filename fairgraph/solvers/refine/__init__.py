"""What starts from an optimum: choosing among ties, and the least violation."""
