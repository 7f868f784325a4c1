# Model-written from the theory. No labelled text was copied, reworded or fitted.
format: 1
definition: Revenge as a theme in any form, fiction included. Someone harms, or wants to harm, another in return for a wrong.
includes: score
statements:
  - He wants revenge on the people who wronged him.
  - She vowed to avenge her sister.
  - They retaliated for what had been done to them.
  - He blames her for his ruin and is determined to make her pay.
  - She has held a grudge for years and now sets out to settle the score.
  - He tracks down the man responsible for his father's death.
  - A dismissed employee returns to destroy the boss who sacked him.
  - The jilted lover plots to get back at her former fiancé.
  - The two families have been trading reprisals for generations.
  - Out of spite, he sabotages the rival who humiliated him.
  - The ghost comes back to punish those who betrayed her.
  - After his release, the prisoner goes after the witnesses who put him away.
  - The children get even with the teacher who punished them.
  - It turns out that she did it to pay him back for an old injury.
  - He is consumed by his thirst for vengeance.
  - I want to get back at them for what they did to me.
  - I got even with him.
  - It was payback for how she had been treated.
counter_examples:
  - He falls in love with a woman who is engaged to someone else.
  - A detective investigates a murder in a country house.
  - She kills her uncle in order to inherit his fortune.
  - The crew must stop an invasion before the planet is destroyed.
  - A father grieves for his son.
  - The thieves plan to rob a bank.
  - She struggles to choose between her career and her family.
  - He feels guilty about what he did in the war.
  - The two friends quarrel and later make up.
  - A scientist's experiment goes out of control.
  - He is accused of a crime and has to prove his innocence.
  - They are taken hostage and try to escape.
  - She suspects that her husband is having an affair.
  - The ruler schemes to gain more power.
cues:
  - revenge|vengeance|vengeful|vendetta
  - avenge my|myself|them|themselves|our|the|a|an
  - to avenge
  - payback|retaliate|retaliation|retribution|reprisal|comeuppance
  - get|got|getting|gotten back at
  - get|got|getting even .|with|for|by
  - get|got|getting my|our|them own back
  - make|made ~ pay .|for|dearly
  - teach|taught ~ lesson
  - them|your own medicine
  - settle ~ score
  - out of ~ spite
  - eye for an eye
  - tit for tat
  - grudge|feud|vindictive
weak_cues:
  - punish
  - wronged|betrayed
  - vow|swore|sworn
  - hunt|track ~ down
  - responsible for
  - who had|killed|murdered|ruined
  - for what they
  - for killing|having|ruining
counter_cues:
  - with a vengeance
hypotheses:
  - Someone wants revenge.
