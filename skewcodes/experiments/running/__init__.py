"""Executors, checkpoints and progress."""

from skewcodes.experiments.running._garbage import collect_on_main_thread_only

collect_on_main_thread_only()
