// The baseline for start-up: what the runtime alone costs.
return 0;
