# Any program. The study gives the command, and exit code 0 is the positive verdict.
install: Give its full path, or list it under the model's 'files' and start it as ./NAME.
results: "{job}.dat"
