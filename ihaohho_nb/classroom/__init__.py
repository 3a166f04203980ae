"""What the command does for a class: a learner's copies, hand-outs and marking."""
