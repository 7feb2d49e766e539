"""What is known about the codes that the app has searched, kept from one start to the next."""
