"""Ways to run the control loop with its devices: in real time, or in lockstep."""
