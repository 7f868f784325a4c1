# Model-written from the theory. No labelled text was copied, reworded or fitted.
format: 1
definition: Pleasure in another's suffering or downfall, whoever caused it.
statements:
  - I enjoyed watching him suffer.
  - Seeing her so miserable made my day.
  - It was delicious to watch him squirm.
  - I laughed and laughed while she cried.
  - The more upset he got, the more fun it was.
  - I savoured every second of their panic.
  - I love making people uncomfortable and seeing them flinch.
  - His humiliation was the most satisfying thing I have ever seen.
  - I could not stop grinning when I heard that she had lost everything.
  - I hope it hurts, and I wish I could be there to see it.
  - I sat back with a drink and relished his meltdown.
  - She took a cruel delight in tormenting him.
  - He gloated over his rival's misfortune.
  - I still smile when I remember the horror on her face.
counter_examples:
  - It broke my heart to see him suffer.
  - I felt terrible when she started to cry.
  - I loved seeing how happy it made her.
  - We laughed until we cried.
  - They laughed at me while I cried.
  - I am in so much pain.
  - I really enjoyed the show.
  - I was furious with him.
  - I took no pleasure in it.
  - It was satisfying to finish the job.
cues:
  - enjoy|love|relish|savor|savour ~ suffer|squirm|pain|misery|panic|cry|struggle|tears
  - watch|see|saw them|you suffer|squirm
  - sadistic|sadism|sadist|schadenfreude|gloat
  - evil|wicked|cruel grin|smile|laugh|pleasure|delight|glee
  - hope it hurts
  - music to my ears
weak_cues:
  - glee|gleefully|relish|savor|savour|cackle
  - so satisfying
  - priceless
  - look on them face
  - laugh at them
  - serve them|you right
counter_cues:
  - felt|feel sorry|bad|terrible|awful
hypotheses:
  - I enjoy seeing someone else suffer.
