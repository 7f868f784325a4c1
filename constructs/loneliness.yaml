# Model-written from the theory. No labelled text was copied, reworded or fitted.
format: 1
definition: The writer, or the person told of, lacks the company and closeness that they want.
statements:
  - I feel so lonely.
  - I am on my own all the time and I hate it.
  - There is nobody I can talk to.
  - I have no real friends.
  - Since I moved here I have not got to know a single person.
  - The house is so empty and quiet now that they have all gone.
  - Everyone else has somebody, and I have no one.
  - Nobody ever calls or invites me anywhere.
  - I spent the whole weekend without speaking to another human being.
  - I wish I had someone to share things with.
  - I miss having company in the evenings.
  - Even in a crowd I feel invisible and cut off.
  - My partner is away and I eat by myself every night.
  - They all went out together and left me behind.
  - I do not fit in anywhere.
  - He lived in isolation, forgotten by everyone.
counter_examples:
  - I love having a quiet day to myself.
  - We had all our friends over and the house was full.
  - I was frightened by a noise in the night.
  - I am angry with my friend for lying to me.
  - I was devastated when my dog died.
  - I am anxious about my exam.
  - I feel guilty for what I said to my sister.
  - I was disappointed not to get the job.
  - I was so embarrassed in front of my friends.
cues:
  - lonely|loneliness|lonesome|friendless
  - all|so|feel|felt|completely alone
  - no|any friends
  - nobody|noone to talk
  - no one to talk
  - feel|felt ~ isolated
weak_cues:
  - alone|isolated|isolation
  - by myself
  - on my own
  - left out
  - i miss
  - nobody|noone cares|calls|came
counter_cues:
  - leave|left me alone
  - let alone
hypotheses:
  - The writer feels lonely.
