"""Works out what a project needs from the sources, and what a sync reports. Start at `syncing`."""
