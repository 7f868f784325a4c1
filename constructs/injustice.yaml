# Model-written from the theory. No labelled text was copied, reworded or fitted.
format: 1
definition: The writer, or the person told of, is treated unfairly and bears a harm that was not deserved.
statements:
  - I was treated unfairly.
  - It is so unjust, and I did nothing to deserve it.
  - I got the blame for what somebody else had done.
  - They accused me falsely and would not listen to my side.
  - I did all the work and he got the reward.
  - The post went to someone less qualified because of who she knew.
  - I was given a lower mark than others for the same work.
  - They broke the agreement and cheated me out of my money.
  - I was punished while the real culprit went free.
  - I was turned away for no reason except who I am.
  - There is one rule for them and another for me.
  - Someone I trusted betrayed me and spread lies behind my back.
  - He insulted me and shouted at me without any cause.
  - They decided it over my head and ignored my rights.
  - My parents always favoured my brother.
  - She used me and then dropped me.
  - I was sacked without warning after years of loyal service.
  - They stole from me and nobody did a thing.
  - An innocent person was made to suffer, and it makes me angry.
  - It is not fair that this should happen to someone so young and so good.
counter_examples:
  - It was my own fault and I deserved it.
  - I was delighted to hear that I had passed.
  - I felt guilty because I had forgotten to call her.
  - I was embarrassed by my own clumsy mistake.
  - I was scared walking home alone in the dark.
  - The sight of the mess made me feel sick.
  - They treated me fairly and kindly.
  - I was so happy to see my old friend again.
  - I told a lie and felt bad about it afterwards.
  - I was sad to say goodbye at the station.
cues:
  - unfair|unfairly|unfairness|unjust|unjustly|injustice|unjustified|undeserved
  - not fair
  - did not deserve
  - falsely|wrongly|wrongfully
  - discriminate|discrimination|favouritism|favoritism|scapegoat
  - double standard
weak_cues:
  - accuse|blame me
  - was accused|blamed|punished|cheated|betrayed|denied|refused|robbed
  - for|without no|any reason|cause
  - got away with
  - behind my back
  - took ~ credit
  - not my fault
  - lied to|about me
  - passed over
counter_cues:
  - my own fault
  - i deserved
hypotheses:
  - This text is about unfairness.
