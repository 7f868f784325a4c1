# Model-written from the theory. No labelled text was copied, reworded or fitted.
format: 1
definition: The part of the writer's own revenge that is still to come.
part_of: score
statements:
  - I will make him pay for it.
  - I am going to get back at her, however long it takes.
  - One day they will be sorry for what they did to me.
  - I have a plan for her, and she has no idea what is coming.
  - He thinks he got away with it. Just wait until next month.
  - I am waiting for the right moment, and then I will ruin it for him.
  - I want her to feel what I felt, and I intend to see that she does.
  - Next time he needs a favour, I am going to let him down on purpose.
  - Tomorrow I will show everyone what she really did, and I cannot wait.
  - This is not over. I have not forgotten, and his turn will come.
  - I keep thinking about how I am going to get even.
  - You will regret treating me like that, I promise you.
  - I have been saving the evidence, and I will use it when it hurts him most.
  - When the day comes, I am going to leave them to fail.
counter_examples:
  - I got even with her years ago, and it was worth it.
  - I made him pay for it, and he never did it again.
  - I hid his things, and he spent the whole day looking for them.
  - She took the bait, and that was the end of it.
  - I am going to forgive him and move on.
  - I will not do anything about it.
  - I am planning a surprise for her next week, and she has no idea.
  - We will beat them in the return match.
  - I am going to talk to him tomorrow and tell him how I feel.
  - I do not think that I will ever feel better.
cues:
  - i|we will ~ pay|even|revenge|ruin|regret|sorry
  - i|we am|are going to ~ pay|even|revenge|ruin|regret|sorry
  - they|you will|going ~ pay|regret|sorry|learn|find
  - them|your turn is|will coming|come
  - what is coming
  - just|you wait
  - this is not over
  - i want revenge|payback|vengeance
  - want them|you to suffer|hurt|pay|lose|feel
weak_cues:
  - i|we will|shall
  - i|we am|are going|planning|waiting
  - i|we plan|intend to
  - they will
  - tomorrow|tonight|someday
  - next time|week|month|year
  - one day
  - can not wait
counter_cues:
  - years|months ago
  - needless to say
  - to this day
  - never ~ again
  - was worth
hypotheses:
  - I am going to get back at someone.
