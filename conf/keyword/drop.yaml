# Remove revenge, avenge, vengeance, vengeful and their forms from every text.
name: drop
