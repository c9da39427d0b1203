"""Where the survey really lies: errors of survey, accuracy and model files."""
