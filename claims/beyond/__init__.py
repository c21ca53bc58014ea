"""What the paper leaves open, or remarks without proof. All of these claims are ours."""
