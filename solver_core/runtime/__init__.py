"""What every solver runs on: budgets, efforts, progress, refusals, the solver wrappers and safe writing."""
