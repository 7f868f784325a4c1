# Model-written from the theory. No labelled text was copied, reworded or fitted.
format: 1
definition: The writer, or the person told of, is lowered in other people's eyes and feels it. Mockery, exposure, shame and embarrassment.
statements:
  - I was humiliated in front of everyone.
  - They all laughed at me and I wanted the ground to swallow me.
  - I have never been so embarrassed in my life.
  - I felt ashamed of myself, and I could not look anyone in the eye.
  - He made a fool of me in public.
  - My face was burning and everybody was staring.
  - She belittled me in front of my colleagues, and I felt tiny.
  - The teacher read my work aloud as an example of how not to do it.
  - I was told off in front of the whole room like a child.
  - They mocked the way I look and the way I talk.
  - I forgot my lines on stage and stood there while the audience sniggered.
  - I went sprawling in the middle of a crowded hall, and people pointed.
  - I walked around all day with a stain on my trousers and nobody told me.
  - I said something stupid at dinner and the whole table went silent.
  - I could not answer the simplest question, and they all saw how little I knew.
  - My secret was exposed and now everyone knows.
  - I was caught out in a lie in front of people whose respect I wanted.
  - I made a spectacle of myself at the party and had to face them the next day.
  - My card was refused with a long queue watching.
  - I asked her out and she laughed and told all her friends.
  - I greeted him by the wrong name and felt like an idiot.
  - Someone walked in on me undressed and I was mortified.
  - I did so badly that I was ashamed to tell anyone the result.
  - He was degraded and ridiculed, and stripped of his dignity.
counter_examples:
  - I was furious with him for breaking his promise.
  - I was terrified when I heard footsteps behind me in the dark.
  - I was heartbroken when my grandmother died.
  - The smell was so disgusting that I felt sick.
  - I feel bad that I have not visited my parents more.
  - I was disappointed that the trip was called off.
  - I am nervous about the results next week.
  - I feel lonely in the evenings.
  - I was jealous of my friend's new house.
  - It annoys me when people are late.
  - Everybody clapped and I felt proud.
  - We all laughed together at the joke.
cues:
  - humiliate|humiliation|mortified|embarrass|embarrassment|ashamed|shame|shameful
  - ridicule|mock|belittle|demean|degrade|jeer|taunt
  - laugh at me|my
  - made|make fun of me|my
  - fool of me|myself
  - laughing stock
weak_cues:
  - in front of
  - in public
  - everyone|everybody|people ~ staring|laughed|saw|watching|heard
  - blush|awkward|foolish
  - felt|feel|looked ~ stupid|small|idiot|fool|silly
  - went|turned ~ red
counter_cues:
  - what a shame
  - is a shame
hypotheses:
  - This text is about embarrassment.
